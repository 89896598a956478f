(** Each level's step function computes exactly its rules. *)

From Coq Require Import ZArith List.
From Lamella Require Import Library.Execution.
From Lamella Require Stack.Continuation Stack.Bytecode Stack.Concrete Stack.Stored Stack.Untagged.

(** Takes a rule to the branch of the step function that its premises select. *)
Local Ltac by_premises :=
  repeat match goal with Hpremise : ?tested = _ |- context [?tested] => rewrite Hpremise end;
  reflexivity.

(** Takes each branch of the step function that gives a state to the rule of that name. *)
Local Ltac by_branches Hnext :=
  repeat match type of Hnext with
         | match ?tested with _ => _ end = _ => destruct tested eqn:?; try discriminate Hnext
         end;
  injection Hnext as <- <-; subst; econstructor; eauto.

Theorem continuation_computes : computes Continuation.step Continuation.next.
Proof.
  intros s r s'. split.
  - destruct 1; simpl; by_premises.
  - intros Hnext. unfold Continuation.next in Hnext. by_branches Hnext.
Qed.

Theorem bytecode_computes : computes Bytecode.step Bytecode.next.
Proof.
  intros s r s'. split.
  - destruct 1; simpl; by_premises.
  - intros Hnext. unfold Bytecode.next in Hnext. by_branches Hnext.
Qed.

Theorem concrete_computes : computes Concrete.step Concrete.next.
Proof.
  intros s r s'. split.
  - destruct 1; subst; simpl; unfold Concrete.resume; by_premises.
  - intros Hnext. unfold Concrete.next, Concrete.resume in Hnext. by_branches Hnext.
Qed.

Theorem stored_computes M : computes (Stored.step M) (Stored.next M).
Proof.
  intros s r s'. split.
  - destruct 1; subst; simpl; unfold Stored.resume; by_premises.
  - intros Hnext. unfold Stored.next, Stored.resume in Hnext. by_branches Hnext.
Qed.

Theorem untagged_computes M : computes (Untagged.step M) (Untagged.next M).
Proof.
  intros s r s'. split.
  - destruct 1; subst; simpl; by_premises.
  - intros Hnext. unfold Untagged.next in Hnext. by_branches Hnext.
Qed.
