//! Reading and generating files: what is accepted, what it means, and what is refused.

mod problems;
mod reading;
mod support;

use problems::*;
use support::*;
