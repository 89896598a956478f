(** Call by name with no closures: weak head reduction of closed terms. It is not a level of the
    tower. It says what the term that the tower prints has to do with the program. *)

From Coq Require Import Arith.
From Lamella Require Import Library.Sequences Name.Calculus.

(** The closed term [u] for the variable [depth], which is the only free one. *)
Fixpoint substitute (u : term) (depth : nat) (t : term) : term :=
  match t with
  | Lambda body => Lambda (substitute u (S depth) body)
  | Apply t1 t2 => Apply (substitute u depth t1) (substitute u depth t2)
  | Index n => if n =? depth then u else Index n
  end.

Inductive head_step : term -> term -> Prop :=
| head_beta t u : head_step (Apply (Lambda t) u) (substitute u 0 t)
| head_left t t' u : head_step t t' -> head_step (Apply t u) (Apply t' u).

Definition weak_head_normal_form (t result : term) :=
  star head_step t result /\ exists body, result = Lambda body.
