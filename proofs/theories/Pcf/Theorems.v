(** What is proved of PCF. The definitions are in Source.v, Denotation.v, Code.v and Krivine.v. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Pcf.Code Pcf.Source Pcf.Denotation Pcf.Krivine Pcf.Checker.
From Lamella Require Import Pcf.ChainProof Pcf.KrivineProof Pcf.Denotational Pcf.Operational.
Import ListNotations.

(** The step function is the rules. *)
Theorem step_function : computes step next.
Proof. exact next_computes. Qed.

Section Program.
  Variables (t : term) (D : typing [] t Int).

  (** Once the chain is an integer it stays so, which makes that integer its limit. *)
  Theorem chain_converges i j m : i <= j -> chain i D tt = Some m -> chain j D tt = Some m.
  Proof.
    intros Hle Hm. destruct (chain_monotone i j _ _ _ D tt tt Hle I); congruence.
  Qed.

  (** Theorem 7.8, first half. *)
  Theorem compiler_correct_converging m :
    denotes D m -> exists w, star transition (load t []) w /\ final m w.
  Proof. apply denotes_finishes. Qed.

  (** Theorem 7.8, second half, on any stack (Lemma 7.7). *)
  Theorem compiler_correct_diverging s :
    division_free t = true -> denotes_bottom D -> diverges transition (load t s).
  Proof.
    intros Hfree Hbottom. apply (no_normal_form_diverges next_computes). unfold not.
    apply (program_stops_well (fun _ => False) t D); [now left |].
    intros m η k [i Hm]. now rewrite Hbottom in Hm.
  Qed.

  (** The second half for a program that may divide: only a zero divisor stops the machine. *)
  Theorem compiler_correct_undefined s w :
    denotes_bottom D -> normal_form transition (load t s) w -> zero_divisor w.
  Proof.
    intros Hbottom. apply (program_stops_well zero_divisor t D); [now right |].
    intros m η k [i Hm]. now rewrite Hbottom in Hm.
  Qed.

  (** The converse: the machine stops only with the denotation, or at a zero divisor. *)
  Theorem machine_sound w :
    normal_form transition (load t []) w -> zero_divisor w \/ exists m, final m w /\ denotes D m.
  Proof.
    revert w. apply (program_stops_well _ t D); [auto |]. intros m η k Hm.
    apply stops_well_here; eauto using final_irreducible, final.
  Qed.
End Program.

(** A program has at most one meaning, whatever its derivation. *)
Theorem evaluates_unique t m m' : evaluates t m -> evaluates t m' -> m = m'.
Proof.
  intros [D (w & Hrun & Hfinal)%denotes_finishes] [D' (w' & Hrun' & Hfinal')%denotes_finishes].
  assert (w = w') as <-.
  { apply (normal_form_unique _ transition_deterministic (load t []));
      split; eauto using final_irreducible. }
  apply final_answer in Hfinal, Hfinal'. congruence.
Qed.

(** Checking the types and running the machine proves what a program means. *)
Definition execute (fuel : nat) (t : term) : option Z :=
  match check t, run next fuel (load t []) with
  | Some _, Some w => answer w
  | _, _ => None
  end.

Theorem execute_sound fuel t m : execute fuel t = Some m -> evaluates t m.
Proof.
  unfold execute. destruct (check t) as [D |]; [| discriminate].
  destruct (run next fuel (load t [])) as [w |] eqn:Hrun; [| discriminate]. intros Hanswer.
  apply (run_sound next_computes), (machine_sound t D) in Hrun.
  destruct Hrun as [Hstuck | (m' & Hfinal%final_answer & Hm)].
  - now destruct Hstuck.
  - exists D. congruence.
Qed.

(** ** Programs that meet the hypotheses *)

(** The paper's [(\x. x * 2) 3]. *)
Definition double := Apply (Lambda Int (Operate Multiply [Var 0; Const 2])) (Const 3).

Example double_denotes : exists D : typing [] double Int, chain 3 D tt = None /\ denotes D 6.
Proof.
  exists (TyApp (TyAbs (TyOp _ (TyVar (Here _ _)) (TyCons (TyConst 2) TyNil))) (TyConst 3)).
  split; [| exists 4]; reflexivity.
Qed.

Example double_takes_eight_transitions :
  trace next 100 (load double []) =
    [Rule.Push; Rule.Grab; Rule.Push; Rule.Push;
     Rule.Frame; Rule.Access; Rule.Operand; Rule.Operate].
Proof. reflexivity. Qed.

(** [rec (\f n. ifz n then 1 else n * f (n - 1)) 5] *)
Example factorial_evaluates :
  let again := Apply (Var 1) (Operate Subtract [Var 0; Const 1]) in
  let body := Ifz (Var 0) (Pair (Const 1) (Operate Multiply [Var 0; again])) in
  evaluates (Apply (Rec (Lambda (Arrow Int Int) (Lambda Int body))) (Const 5)) 120.
Proof. now apply (execute_sound 1000). Qed.

(** [rec (\x. x)] *)
Example loop_diverges : diverges transition (load (Rec (Lambda Int (Var 0))) []).
Proof.
  apply (compiler_correct_diverging _ (TyRec (TyAbs (TyVar (Here _ _))))); [reflexivity |].
  intros i. induction i as [| [| [| i]] IH]; auto.
Qed.

(** [1 / 0] is ⊥ and does not diverge, so the second half does need its hypothesis. *)
Example division_stops :
  let t := Operate Divide [Const 1; Const 0] in
  exists (D : typing [] t Int) w, denotes_bottom D /\ normal_form transition (load t []) w.
Proof.
  exists (TyOp _ (TyConst 1) (TyCons (TyConst 0) TyNil)). eexists. split.
  - now intros [| [| i]].
  - now apply (run_sound next_computes 10).
Qed.
