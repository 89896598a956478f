//! Idealized Algol on the Krivine machine.
