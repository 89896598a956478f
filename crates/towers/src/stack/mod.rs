//! Stack discipline, with catch and throw.
