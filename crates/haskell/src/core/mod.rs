//! Core: the untyped language that type checking elaborates to.
