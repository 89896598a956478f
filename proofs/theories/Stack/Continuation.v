(** The level [continuation]: the semantics of the paper's section 3.

    Each continuation [λv. …] in the semantic equations is a [frame], so that a step unfolds one
    equation or applies one continuation. Where the paper goes to [error], no rule applies. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax.
Import ListNotations.

Inductive value :=
| VInteger (n : Z)
| VProcedure (f x : name) (body : expr) (ρ : list (name * value))
| VContinuation (κ : list frame)

(** A frame is named after the value that it waits for. *)
with frame :=
| Left (o : operator) (right : expr) (ρ : list (name * value))
| Right (o : operator) (left : value)
| Test (nonzero zero : expr) (ρ : list (name * value))
| Operator (argument : expr) (ρ : list (name * value))
| Operand (procedure : value)
| Result
| Thrown (k : name) (ρ : list (name * value))
| Target (thrown : value).

Definition environment := list (name * value).

Inductive state :=
| Evaluate (e : expr) (ρ : environment) (κ : list frame)
| Give (v : value) (κ : list frame).

Fixpoint lookup (ρ : environment) (x : name) : option value :=
  match ρ with
  | [] => None
  | (y, v) :: ρ => if N.eqb x y then Some v else lookup ρ x
  end.

Definition is_zero (v : value) := match v with VInteger 0 => true | _ => false end.

Inductive rule :=
| Constant | Lookup | Procedure | Capture | EvalLeft | EvalRight | Operate | EvalTest | Choose
| EvalOperator | EvalOperand | Call | Return | EvalThrown | EvalTarget | Resume.

Inductive step : state -> rule -> state -> Prop :=
| step_constant n ρ κ : step (Evaluate (ELiteral n) ρ κ) Constant (Give (VInteger n) κ)
| step_lookup x ρ κ v : lookup ρ x = Some v -> step (Evaluate (EVariable x) ρ κ) Lookup (Give v κ)
| step_procedure f x e ρ κ :
    step (Evaluate (ERec f x e) ρ κ) Procedure (Give (VProcedure f x e ρ) κ)
| step_capture k e ρ κ :
    step (Evaluate (ECatch k e) ρ κ) Capture (Evaluate e ((k, VContinuation κ) :: ρ) (Result :: κ))
| step_eval_left o a b ρ κ :
    step (Evaluate (EArithmetic o a b) ρ κ) EvalLeft (Evaluate a ρ (Left o b ρ :: κ))
| step_eval_right v o b ρ κ :
    step (Give v (Left o b ρ :: κ)) EvalRight (Evaluate b ρ (Right o v :: κ))
| step_operate o m n r κ : binary o m n = Some r ->
    step (Give (VInteger n) (Right o (VInteger m) :: κ)) Operate (Give (VInteger r) κ)
| step_eval_test t a b ρ κ :
    step (Evaluate (EIf t a b) ρ κ) EvalTest (Evaluate t ρ (Test a b ρ :: κ))
| step_choose v a b ρ κ :
    step (Give v (Test a b ρ :: κ)) Choose (Evaluate (if is_zero v then b else a) ρ κ)
| step_eval_operator f a ρ κ :
    step (Evaluate (EApply f a) ρ κ) EvalOperator (Evaluate f ρ (Operator a ρ :: κ))
| step_eval_operand v a ρ κ :
    step (Give v (Operator a ρ :: κ)) EvalOperand (Evaluate a ρ (Operand v :: κ))
| step_call v f x e ρ κ :
    step (Give v (Operand (VProcedure f x e ρ) :: κ)) Call
         (Evaluate e ((x, v) :: (f, VProcedure f x e ρ) :: ρ) (Result :: κ))
| step_return n κ : step (Give (VInteger n) (Result :: κ)) Return (Give (VInteger n) κ)
| step_eval_thrown k e ρ κ :
    step (Evaluate (EThrow k e) ρ κ) EvalThrown (Evaluate e ρ (Thrown k ρ :: κ))
| step_eval_target v k ρ κ :
    step (Give v (Thrown k ρ :: κ)) EvalTarget (Evaluate (EVariable k) ρ (Target v :: κ))
| step_resume n κ' κ :
    step (Give (VContinuation κ') (Target (VInteger n) :: κ)) Resume (Give (VInteger n) κ').

Definition start (e : expr) := Evaluate e [] [].

Definition result (s : state) := match s with Give (VInteger n) [] => Some n | _ => None end.

Definition next (s : state) : option (rule * state) :=
  match s with
  | Evaluate e ρ κ =>
      match e with
      | ELiteral n => Some (Constant, Give (VInteger n) κ)
      | EVariable x => match lookup ρ x with Some v => Some (Lookup, Give v κ) | None => None end
      | ERec f x e => Some (Procedure, Give (VProcedure f x e ρ) κ)
      | ECatch k e => Some (Capture, Evaluate e ((k, VContinuation κ) :: ρ) (Result :: κ))
      | EArithmetic o a b => Some (EvalLeft, Evaluate a ρ (Left o b ρ :: κ))
      | EIf t a b => Some (EvalTest, Evaluate t ρ (Test a b ρ :: κ))
      | EApply f a => Some (EvalOperator, Evaluate f ρ (Operator a ρ :: κ))
      | EThrow k e => Some (EvalThrown, Evaluate e ρ (Thrown k ρ :: κ))
      end
  | Give v [] => None
  | Give v (frame :: κ) =>
      match frame, v with
      | Left o b ρ, _ => Some (EvalRight, Evaluate b ρ (Right o v :: κ))
      | Right o (VInteger m), VInteger n =>
          match binary o m n with
          | Some r => Some (Operate, Give (VInteger r) κ)
          | None => None
          end
      | Test a b ρ, _ => Some (Choose, Evaluate (if is_zero v then b else a) ρ κ)
      | Operator a ρ, _ => Some (EvalOperand, Evaluate a ρ (Operand v :: κ))
      | Operand (VProcedure f x e ρ as p), _ =>
          Some (Call, Evaluate e ((x, v) :: (f, p) :: ρ) (Result :: κ))
      | Result, VInteger n => Some (Return, Give (VInteger n) κ)
      | Thrown k ρ, _ => Some (EvalTarget, Evaluate (EVariable k) ρ (Target v :: κ))
      | Target (VInteger n), VContinuation κ' => Some (Resume, Give (VInteger n) κ')
      | _, _ => None
      end
  end.
