//! Tests of the resource loader, through its public API.

mod constraint_cases;
