(** The big-step semantics as a function, which also lists the rules of the derivation. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Operators Algol.Syntax Algol.BigStep.
Import ListNotations.

Inductive rule :=
| Abs | Var | App | Const | Bop | Loc | Deref | Skip | Newvar | Assign | Comp
| Print | Rec | Pair | Fst | Snd | Ifz.

(** The one rule whose conclusion is about this term. *)
Definition rule_for (t : term) : rule :=
  match t with
  | TLambda _ => Abs | TVar _ => Var | TApply _ _ => App | TConst _ => Const
  | TOperate _ _ _ => Bop | TLocation _ => Loc | TDeref _ => Deref | TSkip => Skip
  | TNewVar _ => Newvar | TAssign _ _ => Assign | TSequence _ _ => Comp | TPrint _ => Print
  | TRec _ => Rec | TPair _ _ => Pair | TFst _ => Fst | TSnd _ => Snd | TIfz _ _ => Ifz
  end.

(** The rules so far, the newest first, and the value if there is one. *)
Definition attempt : Type := list rule * option value.

Definition premise (first : attempt) (rest : list rule -> value -> attempt) : attempt :=
  match first with
  | (rules, Some v) => rest rules v
  | (rules, None) => (rules, None)
  end.

Local Notation "'given' rules , shape := first 'in' rest" :=
  (premise first (fun rules v => match v with shape => rest | _ => (rules, None) end))
  (at level 200, rules name, shape pattern, only parsing).

(** [fuel] bounds the height of the derivation. *)
Fixpoint derive (fuel : nat) (e : list closure) (σ : store) (t : term) (rules : list rule) :=
  match fuel with
  | 0 => (rules, None)
  | S fuel =>
    let rules := rule_for t :: rules in
    match t return attempt with
    | TLambda t => (rules, Some (VFunction t e))
    | TVar n =>
        match nth_error e n with
        | Some (Close t' e') => derive fuel e' σ t' rules
        | None => (rules, None)
        end
    | TApply t1 t2 =>
        given rules, VFunction t e' := derive fuel e σ t1 rules in
        derive fuel (Close t2 e :: e') σ t rules
    | TConst k => (rules, Some (VInteger k))
    | TOperate o t1 t2 =>
        given rules, VInteger k1 := derive fuel e σ t1 rules in
        given rules, VInteger k2 := derive fuel e σ t2 rules in
        (rules, option_map VInteger (binary o k1 k2))
    | TLocation l => (rules, if l <? size σ then Some (VLocation l) else None)
    | TDeref t =>
        given rules, VLocation l := derive fuel e σ t rules in
        (rules, option_map VInteger (fetch σ l))
    | TSkip => (rules, Some (VStore σ))
    | TNewVar t =>
        let e := Close (TLocation (size σ)) e :: e in
        given rules, VStore σ' := derive fuel e (extend σ 0) t rules in
        (rules, option_map VStore (shrink σ'))
    | TAssign t t' =>
        given rules, VLocation l := derive fuel e σ t rules in
        given rules, VInteger k := derive fuel e σ t' rules in
        (rules, Some (VStore (update σ l k)))
    | TSequence t t' =>
        given rules, VStore σ' := derive fuel e σ t rules in
        given rules, VStore σ'' := derive fuel e σ' t' rules in
        (rules, Some (VStore σ''))
    | TPrint t =>
        given rules, VInteger k := derive fuel e σ t rules in
        (rules, Some (VStore (emit σ k)))
    | TRec t1 =>
        given rules, VFunction t e' := derive fuel e σ t1 rules in
        derive fuel (Close (TRec t1) e :: e') σ t rules
    | TPair t0 t1 => (rules, Some (VPair t0 t1 e))
    | TFst t =>
        given rules, VPair t0 _ e' := derive fuel e σ t rules in derive fuel e' σ t0 rules
    | TSnd t =>
        given rules, VPair _ t1 e' := derive fuel e σ t rules in derive fuel e' σ t1 rules
    | TIfz t t' =>
        given rules, VPair t0 t1 e' := derive fuel e σ t' rules in
        given rules, VInteger k := derive fuel e σ t rules in
        derive fuel e' σ (if (k =? 0)%Z then t0 else t1) rules
    end
  end.

(** What a whole program prints, if it finishes. *)
Definition interpret (fuel : nat) (t : term) : option (list Z) :=
  match snd (derive fuel [] empty t []) with
  | Some (VStore σ) => Some (output σ)
  | _ => None
  end.
