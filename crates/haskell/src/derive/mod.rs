//! Derived instances of the standard classes.
