//! The kernels on which a run spends its time. All inputs are seeded, so two builds get the same.
//! Each benchmark first asserts that its input makes the kernel do its work.

mod batch_evaluation;
mod checker;
mod inputs;
mod lp;
mod networks;
mod pricers;
mod readers;
mod separation;

fn main() {
    let mut criterion = criterion::Criterion::default().configure_from_args();
    batch_evaluation::benchmarks(&mut criterion);
    pricers::benchmarks(&mut criterion);
    networks::benchmarks(&mut criterion);
    lp::benchmarks(&mut criterion);
    separation::benchmarks(&mut criterion);
    checker::benchmarks(&mut criterion);
    readers::benchmarks(&mut criterion);
    criterion.final_summary();
}
