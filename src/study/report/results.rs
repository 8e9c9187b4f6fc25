//! Reading the folders of studies into one grid of instances and configurations.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use crate::Report;
use crate::study::entry::Entry;
use crate::study::files::{SLURM_FOLDER, children, name, read_json, with_path};
use crate::study::plan::{DEFAULT_CONFIGURATION, PLAN_FILE, Plan, PlannedRun};
use crate::study::record::Record;

pub struct Results {
    pub configurations: Vec<String>,
    pub instances: Vec<InstanceRuns>,
}

pub struct InstanceRuns {
    pub manifest: String,
    pub entry: Entry,
    /// By the position of each configuration that was planned; `None` if it has not run.
    pub runs: BTreeMap<usize, Option<Record>>,
}

/// One instance under one configuration.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub manifest: &'a str,
    pub entry: &'a Entry,
    pub configuration: &'a str,
    /// `None` if it has not run.
    pub record: Option<&'a Record>,
}

impl Run<'_> {
    pub fn result(&self) -> Option<&Report> {
        self.record?.result.as_ref()
    }
}

/// The runs of one manifest under one configuration.
struct Series {
    manifest: String,
    configuration: String,
    position: [usize; 2],
    runs: Vec<(Entry, Option<Record>)>,
}

/// A manifest, an entry's label, and the how-manieth entry with that label it is.
type InstanceKey = (String, String, usize);

impl Results {
    /// Folders that share runs are compared, under their names. Others are merged.
    pub fn read(folders: &[PathBuf]) -> io::Result<Self> {
        let studies = folders.iter().map(|folder| read_study(folder));
        let studies = studies.collect::<io::Result<Vec<_>>>()?;
        let mut seen = BTreeSet::new();
        let is_disjoint = studies.iter().flatten().all(|series| {
            let mut runs = series.keys().into_iter().zip(&series.runs);
            runs.all(|(key, (_, run))| {
                run.is_none() || seen.insert((key, series.configuration.clone()))
            })
        });

        let mut results = Self { configurations: Vec::new(), instances: Vec::new() };
        let mut places = BTreeMap::new();
        for (folder, study) in folders.iter().zip(studies) {
            for mut series in study {
                series.configuration = match series.configuration.as_str() {
                    name if is_disjoint => name.to_owned(),
                    DEFAULT_CONFIGURATION => folder.display().to_string(),
                    name => format!("{}: {name}", folder.display()),
                };
                results.add(series, &mut places);
            }
        }
        Ok(results)
    }

    fn add(&mut self, series: Series, places: &mut BTreeMap<InstanceKey, usize>) {
        let known = self.configurations.iter().position(|name| *name == series.configuration);
        let configuration = known.unwrap_or_else(|| {
            self.configurations.push(series.configuration.clone());
            self.configurations.len() - 1
        });
        for (key, (entry, run)) in series.keys().into_iter().zip(series.runs) {
            let place = *places.entry(key).or_insert_with(|| {
                let manifest = series.manifest.clone();
                self.instances.push(InstanceRuns { manifest, entry, runs: BTreeMap::new() });
                self.instances.len() - 1
            });
            let slot = self.instances[place].runs.entry(configuration).or_default();
            *slot = run.or(slot.take());
        }
    }

    /// Each run that was planned.
    pub fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        self.instances.iter().flat_map(move |InstanceRuns { manifest, entry, runs }| {
            runs.iter().map(move |(&position, record)| {
                let entry = record.as_ref().map_or(entry, |own| &own.entry);
                let configuration = &self.configurations[position];
                Run { manifest, entry, configuration, record: record.as_ref() }
            })
        })
    }
}

impl Series {
    fn keys(&self) -> Vec<InstanceKey> {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        let key = |(entry, _): &(Entry, _)| {
            let count = counts.entry(entry.label()).or_default();
            *count += 1;
            (self.manifest.clone(), entry.label(), *count)
        };
        self.runs.iter().map(key).collect()
    }

    fn read(folder: &Path) -> io::Result<Option<Self>> {
        if !folder.join(PLAN_FILE).exists() {
            return Self::read_unplanned(folder);
        }
        let Plan { manifest, configuration, position, runs, .. } =
            read_json(&folder.join(PLAN_FILE))?;
        let run = |PlannedRun { record, entry, flags }| {
            let path = folder.join(record);
            let record = path.exists().then(|| Record::read(&path)).transpose()?;
            let record = record
                .filter(|record| record.flags == flags && record.entry.instance == entry.instance)
                .map(|record| Record { entry: entry.clone(), ..record });
            Ok((entry, record))
        };
        let runs = runs.into_iter().map(run).collect::<io::Result<_>>()?;
        Ok(Some(Self { manifest, configuration, position, runs }))
    }

    /// Without a plan, all numbered records count.
    fn read_unplanned(folder: &Path) -> io::Result<Option<Self>> {
        let is_record = |path: &PathBuf| {
            let name = name(path);
            name.ends_with(".json")
                && name.split_once('-').is_some_and(|(row, _)| row.parse::<usize>().is_ok())
        };
        let paths = children(folder)?.into_iter().filter(is_record);
        let mut records = paths.map(|path| Record::read(&path)).collect::<io::Result<Vec<_>>>()?;
        records.sort_by_key(|record| record.row);
        let Some(Record { manifest, configuration, .. }) = records.first().cloned() else {
            return Ok(None);
        };
        let runs = records.into_iter().map(|record| (record.entry.clone(), Some(record))).collect();
        Ok(Some(Self { manifest, configuration, position: [0; 2], runs }))
    }

    /// The results of `--baseline`, as a configuration of their own.
    fn baseline(&self) -> Option<Self> {
        let run = |record: &Record| {
            Some(Record {
                result: Some(record.baseline.clone()?),
                flags: [&record.flags[..], &["--method=mip".to_owned()]].concat(),
                check: None,
                error: None,
                ..record.clone()
            })
        };
        let runs = self.runs.iter().map(|(entry, own)| (entry.clone(), own.as_ref().and_then(run)));
        let runs: Vec<_> = runs.collect();
        runs.iter().any(|(_, run)| run.is_some()).then(|| Self {
            manifest: self.manifest.clone(),
            configuration: format!("{} (MIP baseline)", self.configuration),
            position: self.position,
            runs,
        })
    }
}

fn read_study(root: &Path) -> io::Result<Vec<Series>> {
    let mut study = Vec::new();
    let is_manifest = |path: &PathBuf| path.is_dir() && !path.ends_with(SLURM_FOLDER);
    for manifest in children(root)?.into_iter().filter(is_manifest) {
        let configurations = children(&manifest)?.into_iter().filter(|path| path.is_dir());
        for folder in [manifest].into_iter().chain(configurations) {
            if let Some(series) = Series::read(&folder)? {
                let baseline = series.baseline();
                study.extend([series].into_iter().chain(baseline));
            }
        }
    }
    if study.is_empty() {
        let cause = io::Error::other("this is not a folder that `bench --out` wrote");
        return Err(with_path(root)(cause));
    }
    study.sort_by_key(|series| series.position);
    Ok(study)
}
