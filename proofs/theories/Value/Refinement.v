(** Machines and refinements (section 4). *)

From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.

Inductive label := τ | β.

(** Definition 4.1. Steps carry their rule, and each rule has a label. *)
Record machine (state rule : Type) := {
  transition : state -> rule -> state -> Prop;
  label_of : rule -> label;
}.

Arguments transition {state rule}.
Arguments label_of {state rule}.

Definition moves {A rule} (M : machine A rule) := unlabelled (transition M).

Definition moves_by {A rule} (M : machine A rule) l a a' :=
  exists r, transition M a r a' /\ label_of M r = l.

(** Definition 4.2: a machine refines a reduction system. *)
Record refinement {A X rule} (M : machine A rule) (reduces : X -> X -> Prop)
    (related : A -> X -> Prop) : Prop := {
  refinement_progress : progress (moves M) reduces related;
  refinement_tau a a' x : related a x -> moves_by M τ a a' -> related a' x;
  refinement_beta a a' x :
    related a x -> moves_by M β a a' -> exists x', related a' x' /\ reduces x x';
  refinement_tau_terminates a x : related a x -> terminates (moves_by M τ) a;
}.

(** Definition 4.5: a machine refines a machine, step for step. *)
Record strict_refinement {A B ruleA ruleB} (M : machine A ruleA) (N : machine B ruleB)
    (related : A -> B -> Prop) : Prop := {
  strict_progress : progress (moves M) (moves N) related;
  strict_step l a a' b :
    related a b -> moves_by M l a a' -> exists b', related a' b' /\ moves_by N l b b';
}.

Definition functional {A B} (related : A -> B -> Prop) :=
  forall a b b', related a b -> related a b' -> b = b'.
