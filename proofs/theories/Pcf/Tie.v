(** What the Rust is compared with. Certificates rest on [execute_sound], in Theorems.v. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Execution.
From Lamella Require Import Pcf.Source Pcf.Denotation Pcf.Code Pcf.Krivine Pcf.Checker.
Import ListNotations.

(** An element of the chain, if the term is a program. *)
Definition observe_denotation (index : nat) (t : term) : option (option Z) :=
  match check t with Some D => Some (chain index D tt) | None => None end.

(** The code, the rules of a run, and, if it stops within the fuel, its result if it has one. *)
Definition observe_krivine (fuel : nat) (t : term) : code * list Rule.t * option (option Z) :=
  (compile t, trace next fuel (load t []), option_map answer (run next fuel (load t []))).
