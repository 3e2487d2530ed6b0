//! Compiles a query into the plan that the walk follows. This is the first step of every call.

pub mod base;
pub mod casing;
pub mod compile;
pub mod exclusions;
pub mod inclusions;
pub mod precedence;
pub mod query;
pub mod repository;
pub mod resolver;
pub mod spelling;
