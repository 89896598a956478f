//! STG programs.
