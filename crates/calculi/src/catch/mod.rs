//! The language of `.catch` files.
