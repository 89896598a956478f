//! Well-typed PCF and Idealized Algol programs.
