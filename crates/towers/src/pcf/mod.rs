//! PCF on the Krivine machine.
