//! This crate is internal to Lamella and promises no stable interface.
