(** What the Rust is compared with: the rules of a run, and how it ends. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Execution Algol.Syntax Algol.Interpreter Algol.Krivine.
Import ListNotations.

(** The output, if the program finishes. *)
Definition observe_big_step fuel t :=
  (rev_append (fst (derive fuel [] empty t [])) [], interpret fuel t).

(** Whether the machine has finished or is stuck, and its output, if it halts within the fuel. *)
Definition observe_krivine fuel t :=
  let w := load (compile t) in
  let ending w := (if final w then true else false, output (store_of w)) in
  (compile t, (trace next fuel w, option_map ending (run next fuel w))).
