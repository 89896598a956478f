(** The compiler agrees with the continuation semantics.

    An environment is a display without its names. A continuation, as far as its first [Result], is
    the current code and local stack; the rest of it is the machine's κ. *)

From Coq Require Import ZArith List Lia.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Stack.Syntax Stack.Continuation Stack.Compiler Stack.Bytecode.
From Lamella Require Import Stack.Steps Stack.Behaviour.
Import ListNotations.

(** ** The relation *)

Inductive value_compiled : Continuation.value -> Bytecode.value -> Prop :=
| integer_compiled n : value_compiled (VInteger n) (Int n)
| procedure_compiled f x e ρ Γ u : environment_compiled ρ Γ u ->
    value_compiled (VProcedure f x e ρ) (Proc u (compile_in e ((x, Some f) :: Γ) rts))
| continuation_compiled κ π u ζ k : frames_compiled κ π u ζ k ->
    value_compiled (VContinuation κ) (Cont (Saved π u ζ k))

with environment_compiled : environment -> scope -> display -> Prop :=
| empty_compiled : environment_compiled [] [] []
| call_compiled x v v' f p p' ρ Γ u :
    value_compiled v v' -> value_compiled p p' -> environment_compiled ρ Γ u ->
    environment_compiled ((x, v) :: (f, p) :: ρ) ((x, Some f) :: Γ) ((v', Some p') :: u)
| catch_compiled k v v' ρ Γ u : value_compiled v v' -> environment_compiled ρ Γ u ->
    environment_compiled ((k, v) :: ρ) ((k, None) :: Γ) ((v', None) :: u)

(** To give [v] to [κ] is to run [State π u (v :: ζ) k]. *)
with frames_compiled :
  list frame -> code -> display -> list Bytecode.value -> continuation -> Prop :=
| initial_compiled u : frames_compiled [] rts u [] Initial
| left_compiled o b ρ κ Γ π u ζ k : environment_compiled ρ Γ u -> frames_compiled κ π u ζ k ->
    frames_compiled (Left o b ρ :: κ) (compile_in b Γ (operate o π)) u ζ k
| right_compiled o v v' κ π u ζ k : value_compiled v v' -> frames_compiled κ π u ζ k ->
    frames_compiled (Right o v :: κ) (operate o π) u (v' :: ζ) k
| test_compiled a b ρ κ Γ π u ζ k : environment_compiled ρ Γ u -> frames_compiled κ π u ζ k ->
    frames_compiled (Test a b ρ :: κ) (brz (compile_in a Γ rts) (compile_in b Γ rts) π) u ζ k
| operator_compiled a ρ κ Γ π u ζ k : environment_compiled ρ Γ u -> frames_compiled κ π u ζ k ->
    frames_compiled (Operator a ρ :: κ) (compile_in a Γ (jsr π)) u ζ k
| operand_compiled v v' κ π u ζ k : value_compiled v v' -> frames_compiled κ π u ζ k ->
    frames_compiled (Operand v :: κ) (jsr π) u (v' :: ζ) k
| result_compiled κ π u ζ k u' : frames_compiled κ π u ζ k ->
    frames_compiled (Result :: κ) rts u' [] (Saved π u ζ k)
| thrown_compiled x ρ κ Γ u ζ k : environment_compiled ρ Γ u ->
    frames_compiled (Thrown x ρ :: κ) (fetch (locate Γ x) throw) u ζ k
| target_compiled v v' κ u ζ k : value_compiled v v' ->
    frames_compiled (Target v :: κ) throw u (v' :: ζ) k.

Inductive compiled : Continuation.state -> Bytecode.state -> Prop :=
| eval_compiled e ρ κ Γ π u ζ k : environment_compiled ρ Γ u -> frames_compiled κ π u ζ k ->
    compiled (Evaluate e ρ κ) (State (compile_in e Γ π) u ζ k)
| give_compiled v v' κ π u ζ k : value_compiled v v' -> frames_compiled κ π u ζ k ->
    compiled (Give v κ) (State π u (v' :: ζ) k).

(** The instruction that does a step of the semantics. The other steps only look for the next
    operand, which the compiler has done beforehand. *)
Definition instruction (r : Continuation.rule) : option Bytecode.rule :=
  match r with
  | Constant => Some Const
  | Lookup => Some Fetch
  | Procedure => Some Close
  | Capture => Some SaveCont
  | Continuation.Operate => Some Bytecode.Operate
  | Choose => Some Brz
  | Call => Some Jsr
  | Return => Some Rts
  | Resume => Some Throw
  | _ => None
  end.

Fixpoint descent (e : expr) : nat :=
  match e with
  | EArithmetic _ e _ | EIf e _ _ | EApply e _ | EThrow _ e => S (descent e)
  | _ => 0
  end.

(** How many steps without an instruction come next. *)
Definition search (s : Continuation.state) : nat :=
  match s with
  | Evaluate e _ _ => descent e
  | Give _ ((Left _ e _ | Operator e _) :: _) => S (descent e)
  | Give _ (Thrown _ _ :: _) => 1
  | Give _ _ => 0
  end.

(** ** The simulation *)

Local Hint Constructors value_compiled environment_compiled frames_compiled compiled : core.

Lemma graft_compile e :
  forall Γ π rest, graft (compile_in e Γ π) rest = compile_in e Γ (graft π rest).
Proof.
  induction e as [| | o a IHa b IHb | t IHt a _ b _ | f IHf a IHa | | | k e IHe];
    intros Γ π rest; simpl; try reflexivity.
  - now rewrite IHa, IHb.
  - now rewrite IHt.
  - now rewrite IHf, IHa.
  - now rewrite IHe.
Qed.

Lemma lookup_compiled ρ Γ u x : environment_compiled ρ Γ u ->
  match Continuation.lookup ρ x with
  | Some v => exists v', Bytecode.lookup u (locate Γ x) = Some v' /\ value_compiled v v'
  | None => Bytecode.lookup u (locate Γ x) = None
  end.
Proof.
  induction 1 as [| y v v' f p p' ρ Γ u Hv Hp _ IH | y v v' ρ Γ u Hv _ IH]; simpl.
  - reflexivity.
  - destruct (N.eqb x y); [now exists v' |]. destruct (N.eqb x f); [now exists p' |].
    now destruct (locate Γ x).
  - destruct (N.eqb x y); [now exists v' |]. now destruct (locate Γ x).
Qed.

Lemma zero_compiled v v' : value_compiled v v' -> Bytecode.is_zero v' = Continuation.is_zero v.
Proof. now destruct 1. Qed.

Definition follows (s : Continuation.state) (b : Bytecode.state) :=
  match Continuation.next s with
  | Some (r, s') =>
      match instruction r with
      | Some i => exists b', Bytecode.next b = Some (i, b') /\ compiled s' b'
      | None => (search s' < search s)%nat /\ compiled s' b
      end
  | None => Bytecode.next b = None /\ Bytecode.result b = Continuation.result s
  end.

Lemma eval_follows e ρ κ Γ π u ζ k : environment_compiled ρ Γ u -> frames_compiled κ π u ζ k ->
  follows (Evaluate e ρ κ) (State (compile_in e Γ π) u ζ k).
Proof.
  intros Hρ Hκ. unfold follows. destruct e as [| x | | | | | |]; simpl; eauto 9.
  pose proof (lookup_compiled _ _ _ x Hρ) as Hlookup. destruct (Continuation.lookup ρ x) as [v |].
  - destruct Hlookup as (v' & -> & Hv). simpl. eauto.
  - now rewrite Hlookup.
Qed.

Lemma give_follows v v' κ π u ζ k : value_compiled v v' -> frames_compiled κ π u ζ k ->
  follows (Give v κ) (State π u (v' :: ζ) k).
Proof.
  intros Hv Hκ. unfold follows.
  destruct Hκ as [| | o w w' κ π u ζ k Hw Hκ | a b ρ κ Γ π u ζ k Hρ Hκ | | w w' κ π u ζ k Hw Hκ
                  | | x ρ κ Γ u ζ k Hρ | w w' κ u ζ k Hw].
  - (* the end *) now destruct Hv.
  - (* EvalRight *) simpl. auto.
  - (* Operate *)
    destruct Hw as [m | |], Hv as [n | |]; simpl; auto.
    destruct (binary o m n); simpl; eauto.
  - (* Choose *)
    simpl. eexists. split; [reflexivity |]. rewrite (zero_compiled _ _ Hv).
    destruct (Continuation.is_zero v); rewrite graft_compile; auto.
  - (* EvalOperand *) simpl. auto.
  - (* Call *) destruct Hw; simpl; [now destruct Hv | eauto 9 | now destruct Hv].
  - (* Return *) destruct Hv; simpl; eauto.
  - (* EvalTarget *) simpl. split; [lia |]. apply (eval_compiled (EVariable x)); auto.
  - (* Resume *) destruct Hw, Hv; simpl; eauto.
Qed.

Lemma compiled_follows s b : compiled s b -> follows s b.
Proof. destruct 1; auto using eval_follows, give_follows. Qed.

Lemma compiled_start e : compiled (Continuation.start e) (Bytecode.start (compile e)).
Proof. now apply eval_compiled. Qed.

Theorem compiled_step s b r s' : compiled s b -> Continuation.step s r s' ->
  match instruction r with
  | Some i => exists b', Bytecode.step b i b' /\ compiled s' b'
  | None => (search s' < search s)%nat /\ compiled s' b
  end.
Proof.
  intros Hfollows%compiled_follows Hnext%continuation_computes.
  unfold follows in Hfollows. rewrite Hnext in Hfollows. destruct (instruction r); [| assumption].
  destruct Hfollows as (b' & Hstep%bytecode_computes & Hcompiled). eauto.
Qed.

Theorem compiled_behaviour s b it : compiled s b ->
  behaves Continuation.step Continuation.result s it <-> behaves Bytecode.step Bytecode.result b it.
Proof.
  apply (same_behaviour continuation_computes bytecode_computes compiled search); clear.
  - intros s s' b Hcompiled [r Hstep]. pose proof (compiled_step _ _ _ _ Hcompiled Hstep) as Hmatch.
    destruct (instruction r) as [i |]; [left | now right].
    destruct Hmatch as (b' & Hlower & Hcompiled'). exists b'.
    split; [apply plus_one; now exists i | easy].
  - intros s b Hfollows%compiled_follows Hend. unfold follows in Hfollows. rewrite Hend in Hfollows.
    eauto using star_refl.
Qed.
