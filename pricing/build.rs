//! Writes out the route recursion for one aisle of the common layouts, which the compiler then
//! turns into vector code without a loop. That is several times quicker than running a program.

#[path = "src/route/frontier.rs"]
#[expect(dead_code, reason = "the library uses the rest")]
mod frontier;
#[path = "src/lanes/program.rs"]
#[expect(dead_code, reason = "the library uses the rest")]
mod program;

use std::fmt::Write;
use std::path::PathBuf;

use frontier::{Action, StateSpace};
use program::{Operation, Program, Registers};

/// The name, the blocks and whether the depot has links.
const LAYOUTS: [(&str, usize, bool); 4] = [
    ("one_block", 1, false),
    ("one_block_linked", 1, true),
    ("two_blocks", 2, false),
    ("two_blocks_linked", 2, true),
];

fn function(name: &str, blocks: usize, is_linked: bool) -> Result<String, std::fmt::Error> {
    let space = StateSpace::build(blocks, is_linked);
    let (names, program) = (Registers::new(blocks, &space), Program::new(blocks, &space, None));
    let (reserved, skips) = (
        names.reserved(),
        Vec::from_iter((0..blocks).map(|block| Registers::action(block, Action::Skip))),
    );
    let value = |register: u32| {
        if (register as usize) < reserved {
            format!("r[{register}]")
        } else {
            format!("v{register}")
        }
    };
    // Skipping costs nothing or is ruled out, so a maximum does for the sum, and cannot wrap.
    let sum = |[from, cost]: [u32; 2]| match cost as usize {
        Registers::ZERO => value(from),
        cost if skips.contains(&cost) => format!("{}.max(r[{cost}])", value(from)),
        cost => format!("{}.add(r[{cost}])", value(from)),
    };
    let mut text = format!(
        "#[inline(always)]\npub fn {name}<T: Lane, S: Simd>(r: &mut [Vector<T, S>]) {{\nlet r = &mut r[..{reserved}];\n"
    );
    for &Operation { to, first, second } in &program.operations {
        match () {
            () if (to as usize) < reserved => {
                writeln!(text, "r[{to}] = {}.min(r[{}]);", sum(first), Registers::NEVER)?
            }
            () if first == second => writeln!(text, "let v{to} = {};", sum(first))?,
            () => writeln!(text, "let v{to} = {}.min({});", sum(first), sum(second))?,
        }
    }
    Ok(text + "}\n")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let functions =
        LAYOUTS.into_iter().map(|(name, blocks, is_linked)| function(name, blocks, is_linked));
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    Ok(std::fs::write(folder.join("aisles.rs"), functions.collect::<Result<String, _>>()?)?)
}
