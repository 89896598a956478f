(** What a run does, and when two levels do the same. *)

From Coq Require Import ZArith.
From Lamella Require Import Library.Sequences Library.Simulation Library.Execution.

Inductive behaviour := Gives (n : Z) | GetsStuck | RunsForEver.

Definition ending (result : option Z) :=
  match result with Some n => Gives n | None => GetsStuck end.

Inductive behaves {state rule} (step : state -> rule -> state -> Prop) (result : state -> option Z)
    (s : state) : behaviour -> Prop :=
| behaves_ends s' : normal_form (unlabelled step) s s' -> behaves step result s (ending (result s'))
| behaves_diverges : diverges (unlabelled step) s -> behaves step result s RunsForEver.

Section Level.
  Context {state rule} {step : state -> rule -> state -> Prop} {result : state -> option Z}.
  Context {next : state -> option (rule * state)}.
  Hypothesis Hcomputes : computes step next.

  Lemma behaves_unique s b b' : behaves step result s b -> behaves step result s b' -> b = b'.
  Proof.
    pose proof (computes_deterministic Hcomputes) as Hdeterministic.
    intros [s1 Hfirst | Hfirst] [s2 Hsecond | Hsecond].
    - now rewrite (normal_form_unique _ Hdeterministic _ _ _ Hfirst Hsecond).
    - destruct (normal_form_not_diverges _ Hdeterministic _ _ Hfirst Hsecond).
    - destruct (normal_form_not_diverges _ Hdeterministic _ _ Hsecond Hfirst).
    - reflexivity.
  Qed.

  Lemma run_behaves fuel s b :
    option_map (fun s' => ending (result s')) (run next fuel s) = Some b -> behaves step result s b.
  Proof.
    destruct (run next fuel s) as [s' |] eqn:Hrun; [| discriminate].
    intros [= <-]. apply behaves_ends, (run_sound Hcomputes _ _ _ Hrun).
  Qed.
End Level.

Section Refinement.
  Context {A RA} {stepA : A -> RA -> A -> Prop} {resultA : A -> option Z}.
  Context {B RB} {stepB : B -> RB -> B -> Prop} {resultB : B -> option Z}.
  Context {nextA : A -> option (RA * A)} {nextB : B -> option (RB * B)}.
  Hypothesis upper_computes : computes stepA nextA.
  Hypothesis lower_computes : computes stepB nextB.
  Variables (related : A -> B -> Prop) (measure : A -> nat).

  Hypothesis matches : forall a a' b, related a b -> unlabelled stepA a a' ->
    (exists b', plus (unlabelled stepB) b b' /\ related a' b') \/
    ((measure a' < measure a)%nat /\ related a' b).

  Hypothesis ends : forall a b, related a b -> nextA a = None ->
    exists b', star (unlabelled stepB) b b' /\ nextB b' = None /\ resultB b' = resultA a.

  Lemma behaviour_down a b it :
    related a b -> behaves stepA resultA a it -> behaves stepB resultB b it.
  Proof.
    pose proof (stuttering_simulation _ _ _ _ matches) as Hsimulation.
    intros Hrelated [a' [Hstar Hend] | Hdiverges].
    - destruct (simulation_star Hsimulation _ _ _ Hrelated Hstar) as (b' & Hfollows & Hrelated').
      apply (computes_irreducible upper_computes) in Hend.
      destruct (ends _ _ Hrelated' Hend) as (b'' & Hrest & Hend' & <-).
      apply behaves_ends.
      split; [eauto using star_trans | now apply (computes_irreducible lower_computes)].
    - apply behaves_diverges, (simulation_diverges Hsimulation _ _ Hrelated Hdiverges).
  Qed.

  (** Both levels are deterministic, so the lower has no behaviour but that of the upper. *)
  Theorem same_behaviour a b it :
    related a b -> behaves stepA resultA a it <-> behaves stepB resultB b it.
  Proof.
    intros Hrelated. split; [now apply behaviour_down |]. intros Hlower.
    assert (Hends : forall a', normal_form (unlabelled stepA) a a' -> ending (resultA a') = it).
    { intros a' Hnormal. eapply (behaves_unique lower_computes); [| exact Hlower].
      now apply (behaviour_down a), behaves_ends. }
    destruct Hlower as [b' Hnormal | Hdiverges].
    - apply (normal_form_terminates _ (computes_deterministic lower_computes)) in Hnormal.
      apply (stuttering_terminates _ _ _ _ matches _ _ Hrelated) in Hnormal.
      destruct (terminates_normal_form upper_computes _ Hnormal) as [a' Ha'].
      rewrite <- (Hends _ Ha'). now apply behaves_ends.
    - apply behaves_diverges, (no_normal_form_diverges upper_computes). intros a' Ha'.
      apply Hends in Ha'. now destruct (resultA a').
  Qed.
End Refinement.
