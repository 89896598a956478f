//! From Core to STG.
