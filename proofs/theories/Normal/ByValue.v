(** What a certificate of a normal form adds under call by value. *)

From Lamella Require Import Library.Sequences Library.Execution Name.Calculus.
From Lamella Require Import Value.Program Value.Calculus Normal.NormaliserProof.
From Lamella Require Import Value.RefinementProof Value.NaiveStackProof Value.ClosureProof.

(** The same term, in the syntax of the calculus L. *)
Fixpoint in_L (t : Name.Calculus.term) : term :=
  match t with
  | Lambda body => Lam (in_L body)
  | Apply t u => App (in_L t) (in_L u)
  | Index n => Var n
  end.

Definition halts_by_value t := exists weak, normal_form reduces (in_L t) weak.

Lemma halts_by_value_sound fuel t :
  bound (in_L t) 0 = true ->
  halts Closure.next fuel (Closure.load (γ Tail (in_L t) ret)) = true -> halts_by_value t.
Proof.
  intros Hclosed [a Hrun]%(halts_sound _ _ closure_computes).
  destruct (halts_upward (refinement_compose closure_refinement naive_refinement) _ a _
    (closure_load_denotes Tail _ Hclosed) Hrun) as (weak & Hnormal & _).
  now exists weak.
Qed.
