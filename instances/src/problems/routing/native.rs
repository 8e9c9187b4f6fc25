//! Picker routing in the native format.

use super::data::PickerRouting;
use crate::json::{Object, one_a_line};
use crate::picking::{pick_object, read_floor_and_policy, read_picks, warehouse_entry};
use crate::{Fault, Problem, ReadOptions};

pub fn read(file: Object, _: Problem, options: &ReadOptions) -> Result<PickerRouting, Fault> {
    let file = file.with_keys(&["format_version", "problem", "policy", "warehouse", "picks"])?;
    let (floor, policy) = read_floor_and_policy(&file, options)?;
    PickerRouting::on(&floor, policy, read_picks(file.required("picks")?, &floor)?)
}

pub fn entries(routing: &PickerRouting) -> Vec<String> {
    let (warehouse, picks) = (routing.warehouse(), routing.picks());
    vec![
        format!(r#""policy": "{}""#, routing.policy()),
        warehouse_entry(warehouse, picks.iter().map(|pick| pick.point)),
        one_a_line("picks", picks.iter().map(|own| pick_object(warehouse, own))),
    ]
}
