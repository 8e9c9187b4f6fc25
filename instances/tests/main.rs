//! Reading and generating files: what is accepted, what it means, and what is refused.

mod problems;
mod reading;
mod support;

use std::fs;

use pickproof_instances::generate::*;
use pickproof_instances::read::*;
use pickproof_instances::*;
use problems::*;
use support::*;
