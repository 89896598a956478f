(** Full normal forms, which no tower reaches. The definitions are in Beta.v. *)

From Coq Require Import List NArith.
From Lamella Require Import Name.Calculus Normal.Beta Normal.Normaliser Normal.NormaliserProof.
Import ListNotations.

(** What the normaliser finds is a β-normal form of the term. *)
Theorem normaliser_sound fuel t result : test fuel t result = true -> normalises t result.
Proof. apply test_sound. Qed.

(** ** The hypothesis can be met *)

Example three_squared : normalises (Apply (church 2) (church 3)) (church 9).
Proof. apply (normaliser_sound 10). now vm_compute. Qed.

(** [\y.(\x y.x y) y] is [\y z.y z]. *)
Example nothing_is_captured :
  let applied := Lambda (Lambda (Apply (Index 1) (Index 0))) in
  normalises (Lambda (Apply applied (Index 0))) applied.
Proof. apply (normaliser_sound 10). now vm_compute. Qed.
