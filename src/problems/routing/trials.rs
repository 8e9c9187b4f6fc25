//! Random instances, and their optima over all sequences of the picks.

use pickproof_instances::PickerRouting;
use serde_json::Value;

use crate::soundness::built::solve_checked;
use crate::soundness::warehouse::{Floor, picks, random_cells, random_racks, tours};
use crate::soundness::{Dice, Expected, Optimum, Trials, trials};
use crate::{AisleLayout, Instance, Pick, Policy, Problem, Settings, Status};

trials!(PickerRouting: picker_routing);

impl Trials for PickerRouting {
    fn random(_: Problem, dice: &mut Dice) -> Value {
        let (floor, count) = (Floor::with_any_policy(dice, 4, 9), dice.size(9));
        floor.holding("picks", floor.picks(dice, count))
    }

    fn expected(_: Problem) -> Expected {
        Expected::default()
    }

    fn optimum(&self) -> Option<Optimum> {
        let points = Vec::from_iter(self.picks().iter().map(|pick| pick.point));
        tours(self.warehouse(), self.policy(), &points).pop().map(Optimum::from)
    }
}

#[test]
fn routes_are_proven_for_up_to_six_blocks() {
    let mut dice = Dice::seeded(0);
    for round in 0..90 {
        let policy =
            if round < 60 { Policy::ALL[round % Policy::ALL.len()] } else { Policy::Optimal };
        let racks = random_racks(&mut dice, if round < 60 { 1 } else { 2 + (round - 60) / 7 });
        let count = dice.within(0..=25);
        let cells = random_cells(&mut dice, &racks, count);
        let instance = Instance::picker_routing(&racks, policy, picks(&cells)).unwrap();
        assert_eq!(solve_checked(&instance, Settings::default()).status, Status::Optimal);
    }
}

#[test]
fn building_refuses_what_lies_outside_the_racks() {
    let racks = AisleLayout::new(2, 3);
    let built = |pick| Instance::picker_routing(&racks, Policy::Optimal, [pick]);
    let error = |pick| built(pick).unwrap_err().to_string();
    assert_eq!(error(Pick::new("tea", 2, 0)), "article tea lies outside the warehouse");
    assert_eq!(error(Pick::new("tea", 0, 3)), "article tea lies in cell 3 of 3");
}
