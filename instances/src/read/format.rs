//! The reader of each format.

use crate::names::Format;
use crate::registry::formats;
use crate::text::{Evidence, Fault, Outline};
use crate::{Instance, Problem, ReadOption, Source};

pub struct Reader {
    /// The problems that a file can hold.
    pub problems: &'static [Problem],
    /// How strongly a text looks like the format.
    pub evidence: fn(&Outline) -> Option<Evidence>,
    companions: &'static [ReadOption],
    read: fn(Source) -> Result<Instance, Fault>,
}

macro_rules! define_readers {
    ($($(#[$doc:meta])* $format:ident = $name:literal in $($reader:ident)::+ $(+ $file:ident)*,)+) => {
        pub fn reader(format: Format) -> Reader {
            match format {
                $(Format::$format => Reader {
                    problems: &crate$(::$reader)+::PROBLEMS,
                    evidence: crate$(::$reader)+::evidence,
                    companions: &[$(ReadOption::$file),*],
                    read: |source| crate$(::$reader)+::read(source).map(Instance::from),
                },)+
            }
        }
    };
}
formats!(define_readers);

/// Reads a text, and refuses another problem than the one named and any option that does not apply.
pub fn read_as(format: Format, source @ Source { options, .. }: Source) -> Result<Instance, Fault> {
    let Reader { companions, read, .. } = reader(format);
    let stray = ReadOption::COMPANIONS.iter().filter(|option| !companions.contains(option));
    options.refuse(stray, format_args!("the {format} format"))?;

    let instance = read(source)?;
    let problem = instance.problem();
    if let Some(wanted) = options.problem.filter(|&wanted| wanted != problem) {
        return Err(Fault::in_file(format!("the file holds {problem}, not {wanted}")));
    }
    let geometry = instance.warehouse().map_or(&[][..], |_| ReadOption::GEOMETRY);
    let accepted = [companions, geometry, instance.accepted_options()].concat();
    let stray = ReadOption::ALL.iter().filter(|option| !accepted.contains(option));
    options.refuse(stray, problem.to_string().replace('-', " "))?;
    Ok(instance)
}
