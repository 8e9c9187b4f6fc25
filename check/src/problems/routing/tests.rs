//! Whole certificates: sound ones are accepted, and each alteration is rejected at its step.

use pickproof_instances::{Instance, Pick, PickerRouting, Policy};

use crate::testing::*;

fn routing(picks: Vec<Pick>, length: &str, articles_and_walk: &str) -> Certificate {
    let routing =
        PickerRouting::new(warehouse(&[0, 2, 4], &[0, 10], 0, 1), Policy::Optimal, picks).unwrap();
    let instance = Instance::PickerRouting(routing);
    let solution = format!(r#"{{"route":{{"length":{length},{articles_and_walk}}}}}"#);
    certificate(&instance, [length; 2], &solution, &leaf(0, 1, "", length))
}

#[test]
fn a_walk_must_follow_the_aisles_through_all_picks() {
    let picks = vec![pick(1, 0, 9), pick(2, 1, 10), pick(3, 2, 8), pick(3, 2, 8)];
    let route = r#""picks":[1,2,3,3],"walk":[[0,0],[0,10],[4,10],[4,0],[0,0]]"#;
    let sound = routing(picks, "30", route);
    sound.reject_each(&[
        ("[1,2,3,3]", "[1,2,3]", "article 3 is listed 1 times for 2 picks"),
        ("[1,2,3,3]", "[1,2,3,3,4]", "article 4 is listed 1 times for 0 picks"),
        ("[[0,0],", "[", "does not start and end at the depot's point [0, 0]"),
        (",[0,0]]", "]", "does not start and end"),
        ("[4,10],[4,0]", "[4,0]", "the leg to [4, 0] is not along"),
        ("[4,10],[4,0]", "[3,10],[3,0]", "the leg to [3, 0] is not along"),
        ("[4,0]", "[4,8],[0,8]", "the leg to [0, 8] is not along"),
        ("[0,10]", "[0,11],[0,10]", "the corner [0, 11] is outside"),
        ("[4,10],[4,0]", "[2,10],[2,0],[4,0]", "does not pass article 3"),
        ("[4,0]", "[4,5],[4,6],[4,0]", "the walk has the length 32, not 30"),
        (r#"least":[30]"#, r#"least":[31]"#, "the tour has the reduced cost 30"),
        (r#"least":[30]"#, r#"least":[28]"#, "too weak"),
    ]);
}

#[test]
fn a_route_may_be_empty_or_stay_at_the_depot() {
    let sound = routing(Vec::new(), "0", r#""picks":[],"walk":[]"#);
    sound.reject_each(&[(r#"walk":[]"#, r#"walk":[[0,0]]"#, "a walk but no pick")]);
    let sound = routing(vec![pick(1, 0, 0)], "2", r#""picks":[1],"walk":[[0,0]]"#);
    sound.reject_each(&[("[[0,0]]", "[]", "does not start and end")]);
}
