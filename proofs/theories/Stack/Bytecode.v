(** The level [bytecode]: the abstract machine of the paper's Figure 1, whose four registers hold
    trees. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax Stack.Compiler.
Import ListNotations.

Inductive value :=
| Int (n : Z)
| Proc (u : list (value * option value)) (body : code)
| Cont (κ : continuation)

with continuation :=
| Initial
| Saved (π : code) (u : list (value * option value)) (ζ : list value) (κ : continuation).

Definition display := list (value * option value).

Inductive state := State (π : code) (u : display) (ζ : list value) (κ : continuation).

(** u(l) *)
Definition lookup (u : display) (l : location) : option value :=
  match nth_error u (links l), slot_of l with
  | Some (first, _), Slot0 => Some first
  | Some (_, second), Slot1 => second
  | None, _ => None
  end.

Definition is_zero (v : value) := match v with Int 0 => true | _ => false end.

(** The rules of all four machines. Only those with a stored program have [Goto]. *)
Inductive rule := Const | Fetch | Operate | Brz | Close | Jsr | Rts | SaveCont | Throw | Goto.

Inductive step : state -> rule -> state -> Prop :=
| step_const n π u ζ κ : step (State (const n π) u ζ κ) Const (State π u (Int n :: ζ) κ)
| step_fetch l π u ζ κ v : lookup u l = Some v ->
    step (State (fetch l π) u ζ κ) Fetch (State π u (v :: ζ) κ)
| step_operate o π u m n r ζ κ : binary o m n = Some r ->
    step (State (operate o π) u (Int n :: Int m :: ζ) κ) Operate (State π u (Int r :: ζ) κ)
| step_brz a b π u v ζ κ :
    step (State (brz a b π) u (v :: ζ) κ) Brz (State (graft (if is_zero v then b else a) π) u ζ κ)
| step_close body π u ζ κ :
    step (State (close body π) u ζ κ) Close (State π u (Proc u body :: ζ) κ)
| step_jsr π u v u' body ζ κ :
    step (State (jsr π) u (v :: Proc u' body :: ζ) κ) Jsr
         (State body ((v, Some (Proc u' body)) :: u') [] (Saved π u ζ κ))
| step_rts u n ζ π' u' ζ' κ' :
    step (State rts u (Int n :: ζ) (Saved π' u' ζ' κ')) Rts (State π' u' (Int n :: ζ') κ')
| step_save_cont π body u ζ κ :
    step (State (save_cont π body) u ζ κ) SaveCont
         (State body ((Cont (Saved π u ζ κ), None) :: u) [] (Saved π u ζ κ))
| step_throw u π' u' ζ' κ' n ζ κ :
    step (State throw u (Cont (Saved π' u' ζ' κ') :: Int n :: ζ) κ) Throw
         (State π' u' (Int n :: ζ') κ').

Definition start (π : code) := State π [] [] Initial.

Definition result (s : state) :=
  match s with State rts _ (Int n :: _) Initial => Some n | _ => None end.

Definition next (s : state) : option (rule * state) :=
  let (π, u, ζ, κ) := s in
  match π, ζ with
  | const n π, _ => Some (Const, State π u (Int n :: ζ) κ)
  | fetch l π, _ =>
      match lookup u l with Some v => Some (Fetch, State π u (v :: ζ) κ) | None => None end
  | operate o π, Int n :: Int m :: ζ =>
      match binary o m n with
      | Some r => Some (Operate, State π u (Int r :: ζ) κ)
      | None => None
      end
  | brz a b π, v :: ζ => Some (Brz, State (graft (if is_zero v then b else a) π) u ζ κ)
  | close body π, _ => Some (Close, State π u (Proc u body :: ζ) κ)
  | jsr π, v :: Proc u' body :: ζ =>
      Some (Jsr, State body ((v, Some (Proc u' body)) :: u') [] (Saved π u ζ κ))
  | rts, Int n :: _ =>
      match κ with
      | Saved π' u' ζ' κ' => Some (Rts, State π' u' (Int n :: ζ') κ')
      | Initial => None
      end
  | save_cont π body, _ =>
      Some (SaveCont, State body ((Cont (Saved π u ζ κ), None) :: u) [] (Saved π u ζ κ))
  | throw, Cont (Saved π' u' ζ' κ') :: Int n :: _ => Some (Throw, State π' u' (Int n :: ζ') κ')
  | _, _ => None
  end.
