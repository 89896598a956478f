(** What certificates rest on, and what the Rust is compared with. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Need.Syntax Need.Heap Need.SyntaxProof Need.Standard Need.Results.
From Lamella Require Need.Dcps Need.Stg Need.AccumulatorProof Need.EnvironmentProof.
From Lamella Require Need.DcpsProof Need.StgProof.
Import ListNotations.

(** ** Running a program *)

Inductive ending :=
| Finished (result : list node) (bytes : list Z)
| Stuck (so_far : list node) (bytes : list Z)
| Unfinished.

Section Drive.
  Context {control rule : Type}.
  Notation state := (heap closure * control * list Dcps.frame)%type.
  Variable next : state -> option (rule * state).
  Variable enter : value -> control.
  Variable halted : control -> option normal.
  Variable how : extent.

  (** Starts the machine again on the next of the [pending] fields each time that it halts. The
      nodes and the rules so far are reversed. *)
  Fixpoint drive (fuel : nat) (s : state) (pending : list value) (nodes : list node)
      (rules : list rule) : list rule * ending :=
    match next s, fuel with
    | None, _ => (rev' rules, Stuck (rev' nodes) (output (outside (fst (fst s)))))
    | Some _, 0 => (rev' rules, Unfinished)
    | Some (r, (Γ, c, stack)), S fuel =>
        match halted c, stack with
        | Some w, [] =>
            match parts how w ++ pending with
            | v :: pending => drive fuel (Γ, enter v, []) pending (node_of w :: nodes) (r :: rules)
            | [] => (rev' (r :: rules), Finished (rev' (node_of w :: nodes)) (output (outside Γ)))
            end
        | _, _ => drive fuel (Γ, c, stack) pending nodes (r :: rules)
        end
    end.

  Definition observe fuel (p : program) (input : list Z) :=
    drive fuel (load p (start input), enter (Pointer (main p)), []) [] [] [].
End Drive.

Definition dcps_halted c := match c with Dcps.Halted w => Some w | _ => None end.
Definition stg_halted c := match c with Stg.Halted w => Some w | _ => None end.
Definition stg_enter v := Stg.Enter v [].

Definition observe_dcps := observe Dcps.next (fun v => Dcps.applied v []) dcps_halted.
Definition observe_stg := observe Stg.next stg_enter stg_halted.

Definition execute_term (steps depth : nat) (p : program) : option (option term * option term) :=
  let read_at Γ q := read (close Γ) depth 0 [] [] (call (Pointer q) []) in
  let Γ := load p (start []) in
  match run Stg.next steps (Γ, stg_enter (Pointer (main p)), []) with
  | Some (Δ, Stg.Halted (Partial q []), []) => Some (read_at Γ (main p), read_at Δ q)
  | _ => None
  end.

(** ** What a run shows *)

Notation runs := (star (unlabelled Stg.step)).

Lemma runs_natural Γ v Δ w :
  runs (Γ, stg_enter v, []) (Δ, Stg.Halted w, []) ->
  Natural.evaluates (close Γ) (call v []) (close Δ) (Normal w).
Proof.
  intros Hrun. apply AccumulatorProof.sound, (EnvironmentProof.sound Γ (call v []) []).
  apply StgProof.sound, StgProof.from_eval, Hrun.
Qed.

Lemma drive_sound how fuel : forall s pending nodes rules result bytes Γ v,
  snd (drive Stg.next stg_enter stg_halted how fuel s pending nodes rules) = Finished result bytes ->
  runs (Γ, stg_enter v, []) s ->
  exists Θ rest, unfolds how (close Γ) (v :: pending) Θ rest /\
                 result = rev nodes ++ rest /\ output (outside Θ) = bytes.
Proof.
  induction fuel as [| fuel IH]; intros s pending nodes rules result bytes Γ v; cbn [drive];
    destruct (Stg.next s) as [[r [[Δ c] stack]] |] eqn:Hnext; try discriminate.
  intros Hdrive Hbefore.
  assert (Hrun : runs (Γ, stg_enter v, []) (Δ, c, stack)).
  { eapply star_snoc, computes_step, Hnext; [exact Hbefore | apply StgProof.next_computes]. }
  destruct c as [| | | | w]; cbn [stg_halted] in Hdrive; eauto. destruct stack; eauto.
  apply runs_natural in Hrun. destruct (parts how w ++ pending) as [| u others] eqn:Hpending.
  - injection Hdrive as <- <-. exists (close Δ), [node_of w]. repeat split.
    + eapply unfolds_first; [exact Hrun |]. rewrite Hpending. apply unfolds_nothing.
    + unfold rev'. now rewrite <- rev_alt.
  - destruct (IH _ _ _ _ _ _ _ _ Hdrive (star_refl _ _)) as (Θ & rest & Hunfolds & -> & Houtput).
    exists Θ, (node_of w :: rest). repeat split; [| simpl; now rewrite <- app_assoc | exact Houtput].
    eapply unfolds_first; [exact Hrun |]. now rewrite Hpending.
Qed.

Theorem observe_sound fuel how p input result bytes :
  snd (observe_stg how fuel p input) = Finished result bytes -> gives how p input result bytes.
Proof.
  intros Hdrive.
  destruct (drive_sound _ _ _ _ _ _ _ _ _ _ Hdrive (star_refl _ _)) as (Θ & rest & Hunfolds & -> & Houtput).
  rewrite EnvironmentProof.close_load in Hunfolds. now exists Θ.
Qed.

Theorem execute_term_sound steps depth p source result :
  execute_term steps depth p = Some (Some source, Some result) -> gives_term p source result.
Proof.
  unfold execute_term, gives_term.
  destruct (run _ _ _) as [[[Δ [| | | | [| | q [|]]]] [|]] |] eqn:Hrun; try discriminate.
  apply (run_sound StgProof.next_computes) in Hrun as [Hrun%runs_natural _].
  rewrite EnvironmentProof.close_load in *. intros [= Hsource Hresult].
  split; [now exists depth |]. exists (close Δ), q. split; [exact Hrun | now exists depth].
Qed.
