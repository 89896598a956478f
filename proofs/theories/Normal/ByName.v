(** What a certificate of a normal form adds under call by name. *)

From Lamella Require Import Library.Execution Name.Calculus Name.WeakHead Name.Krivine.
From Lamella Require Import Name.Theorems Normal.NormaliserProof.

Definition halts_by_name t := exists weak, weak_head_normal_form t weak.

Lemma halts_by_name_sound fuel t :
  bound 0 t = true -> halts Krivine.next fuel (load (compile t)) = true -> halts_by_name t.
Proof.
  intros Hclosed [w Hrun]%(halts_sound _ _ machine_is_computed).
  exists (answer w). now apply answer_is_weak_head_normal_form.
Qed.
