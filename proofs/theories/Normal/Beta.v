(** Full β-reduction, under lambdas too, and the usual encodings of data. It is not a level of a
    tower. It says what the normal form that [lamella run] prints has to do with the program. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Name.Calculus.
Import ListNotations.

Definition extend {A} (first : A) (rest : nat -> A) (n : nat) : A :=
  match n with 0 => first | S n => rest n end.

Fixpoint rename (ξ : nat -> nat) (t : term) : term :=
  match t with
  | Lambda body => Lambda (rename (extend 0 (fun n => S (ξ n))) body)
  | Apply t u => Apply (rename ξ t) (rename ξ u)
  | Index n => Index (ξ n)
  end.

Definition under (σ : nat -> term) := extend (Index 0) (fun n => rename S (σ n)).

(** Parallel substitution, which does not capture. *)
Fixpoint subst (σ : nat -> term) (t : term) : term :=
  match t with
  | Lambda body => Lambda (subst (under σ) body)
  | Apply t u => Apply (subst σ t) (subst σ u)
  | Index n => σ n
  end.

Inductive beta : term -> term -> Prop :=
| beta_redex t u : beta (Apply (Lambda t) u) (subst (extend u Index) t)
| beta_body t t' : beta t t' -> beta (Lambda t) (Lambda t')
| beta_function t t' u : beta t t' -> beta (Apply t u) (Apply t' u)
| beta_argument t u u' : beta u u' -> beta (Apply t u) (Apply t u').

(** [t] reduces to [result], which has no redex. *)
Definition normalises (t result : term) := normal_form beta t result.

(** ** The data of Binary Lambda Calculus *)

Definition bit (one : bool) := Lambda (Lambda (Index (if one then 0 else 1))).

Definition list_of : list term -> term :=
  fold_right (fun head tail => Lambda (Apply (Apply (Index 0) head) tail)) (bit true).

(** Each digit counts for its lowest bit, so it may be the character [0] or [1]. *)
Definition bits (digits : list Z) := list_of (map (fun digit => bit (Z.odd digit)) digits).

Definition byte (n : Z) := list_of (map (fun i => bit (Z.testbit n i)) [7; 6; 5; 4; 3; 2; 1; 0]%Z).

Definition bytes (text : list Z) := list_of (map byte text).
