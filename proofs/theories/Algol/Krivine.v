(** The Krivine machine with a store, and its compiler: Definitions 41 to 45. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Operators Algol.Syntax Algol.BigStep.
Import ListNotations.

(** [⊖], an operator that needs the values of its operands. *)
Inductive strict := SArithmetic (o : operator) | SDeref | SAssign | SPrint.

Definition is_binary op := match op with SArithmetic _ | SAssign => true | _ => false end.
Definition is_arithmetic op := match op with SArithmetic _ => true | _ => false end.

(** [ν ::= k | l] *)
Inductive operand := OInteger (k : Z) | OLocation (l : location).

Inductive code :=
| IGrab (rest : code)
| IPush (later rest : code)
| IAccess (n : nat)
| IConst (ν : operand)
| IOp (op : strict)
| IFrame (op : strict)
| IAlloc (rest : code)
| IDealloc
| ICont
| IFix (rest : code)
| IPair (i0 i1 : code)
| IFst
| ISnd.

(** [γ = (i, η)] *)
Inductive thunk := Thunk (i : code) (environment : list thunk).

(** [γ], [[⊖ ν̄ • γ̄]] or [⟨γ₀, γ₁⟩] *)
Inductive slot :=
| Waiting (γ : thunk)
| Operands (op : strict) (values : list operand) (waiting : list thunk)
| Halves (γ0 γ1 : thunk).

Inductive configuration := Configuration (current : thunk) (σ : store) (stack : list slot).

Notation "⟪ γ | σ | s ⟫" := (Configuration γ σ s) (γ at level 200, σ at level 99).

Inductive rule :=
| Grab | Push | Access | Frame | Operand | Operate | Ready
| OpDeref | OpAssign | OpPrint | Alloc | Dealloc | Cont
| Fix | Pair | Fst | Snd | Choose.

Inductive step : configuration -> rule -> configuration -> Prop :=
| step_Grab i η σ γ s :
    step ⟪Thunk (IGrab i) η | σ | Waiting γ :: s⟫ Grab ⟪Thunk i (γ :: η) | σ | s⟫
| step_Push i i' η σ s :
    step ⟪Thunk (IPush i i') η | σ | s⟫ Push ⟪Thunk i' η | σ | Waiting (Thunk i η) :: s⟫
| step_Access n η σ s γ :
    nth_error η n = Some γ -> step ⟪Thunk (IAccess n) η | σ | s⟫ Access ⟪γ | σ | s⟫
| step_Frame_unary op η σ γ s :
    is_binary op = false ->
    step ⟪Thunk (IFrame op) η | σ | Waiting γ :: s⟫ Frame ⟪γ | σ | Operands op [] [] :: s⟫
| step_Frame_binary op η σ γ1 γ2 s :
    is_binary op = true ->
    step ⟪Thunk (IFrame op) η | σ | Waiting γ1 :: Waiting γ2 :: s⟫ Frame
         ⟪γ1 | σ | Operands op [] [γ2] :: s⟫
| step_Operand ν η σ op νs γ γs s :
    step ⟪Thunk (IConst ν) η | σ | Operands op νs (γ :: γs) :: s⟫ Operand
         ⟪γ | σ | Operands op (νs ++ [ν]) γs :: s⟫
| step_Operate k2 η σ o k1 s k :
    binary o k1 k2 = Some k ->
    step ⟪Thunk (IConst (OInteger k2)) η | σ | Operands (SArithmetic o) [OInteger k1] [] :: s⟫
         Operate ⟪Thunk (IConst (OInteger k)) η | σ | s⟫
| step_Ready ν η σ op νs s :
    is_arithmetic op = false ->
    step ⟪Thunk (IConst ν) η | σ | Operands op νs [] :: s⟫ Ready
         ⟪Thunk (IOp op) η | σ | Operands op (νs ++ [ν]) [] :: s⟫
| step_OpDeref η σ l s k :
    fetch σ l = Some k ->
    step ⟪Thunk (IOp SDeref) η | σ | Operands SDeref [OLocation l] [] :: s⟫ OpDeref
         ⟪Thunk (IConst (OInteger k)) η | σ | s⟫
| step_OpAssign η σ l k s :
    l < size σ ->
    step ⟪Thunk (IOp SAssign) η | σ | Operands SAssign [OLocation l; OInteger k] [] :: s⟫ OpAssign
         ⟪Thunk ICont η | update σ l k | s⟫
| step_OpPrint η σ k s :
    step ⟪Thunk (IOp SPrint) η | σ | Operands SPrint [OInteger k] [] :: s⟫ OpPrint
         ⟪Thunk ICont η | emit σ k | s⟫
| step_Alloc i η σ s :
    step ⟪Thunk (IAlloc i) η | σ | s⟫ Alloc
         ⟪Thunk i (Thunk (IConst (OLocation (size σ))) η :: η) | extend σ 0 | s⟫
| step_Dealloc η σ k s :
    step ⟪Thunk IDealloc η | extend σ k | s⟫ Dealloc ⟪Thunk ICont η | σ | s⟫
| step_Cont η σ γ s : step ⟪Thunk ICont η | σ | Waiting γ :: s⟫ Cont ⟪γ | σ | s⟫
| step_Fix i η σ s :
    step ⟪Thunk (IFix i) η | σ | s⟫ Fix ⟪Thunk i η | σ | Waiting (Thunk (IFix i) η) :: s⟫
| step_Pair i0 i1 η σ γ s :
    step ⟪Thunk (IPair i0 i1) η | σ | Waiting γ :: s⟫ Pair
         ⟪γ | σ | Halves (Thunk i0 η) (Thunk i1 η) :: s⟫
| step_Fst η σ γ0 γ1 s : step ⟪Thunk IFst η | σ | Halves γ0 γ1 :: s⟫ Fst ⟪γ0 | σ | s⟫
| step_Snd η σ γ0 γ1 s : step ⟪Thunk ISnd η | σ | Halves γ0 γ1 :: s⟫ Snd ⟪γ1 | σ | s⟫
| step_Choose k η σ γ0 γ1 s :
    step ⟪Thunk (IConst (OInteger k)) η | σ | Halves γ0 γ1 :: s⟫ Choose
         ⟪if (k =? 0)%Z then γ0 else γ1 | σ | s⟫.

Definition next (w : configuration) : option (rule * configuration) :=
  let '⟪Thunk i η | σ | s⟫ := w in
  let integer k := Thunk (IConst (OInteger k)) η in
  match i, s with
  | IGrab i, Waiting γ :: s => Some (Grab, ⟪Thunk i (γ :: η) | σ | s⟫)
  | IPush i i', _ => Some (Push, ⟪Thunk i' η | σ | Waiting (Thunk i η) :: s⟫)
  | IAccess n, _ => option_map (fun γ => (Access, ⟪γ | σ | s⟫)) (nth_error η n)
  | IFrame op, Waiting γ1 :: s =>
      match is_binary op, s with
      | false, _ => Some (Frame, ⟪γ1 | σ | Operands op [] [] :: s⟫)
      | true, Waiting γ2 :: s => Some (Frame, ⟪γ1 | σ | Operands op [] [γ2] :: s⟫)
      | true, _ => None
      end
  | IConst ν, Operands op νs (γ :: γs) :: s =>
      Some (Operand, ⟪γ | σ | Operands op (νs ++ [ν]) γs :: s⟫)
  | IConst ν, Operands (SArithmetic o) νs [] :: s =>
      match νs, ν with
      | [OInteger k1], OInteger k2 =>
          option_map (fun k => (Operate, ⟪integer k | σ | s⟫)) (binary o k1 k2)
      | _, _ => None
      end
  | IConst ν, Operands op νs [] :: s =>
      Some (Ready, ⟪Thunk (IOp op) η | σ | Operands op (νs ++ [ν]) [] :: s⟫)
  | IConst (OInteger k), Halves γ0 γ1 :: s =>
      Some (Choose, ⟪if (k =? 0)%Z then γ0 else γ1 | σ | s⟫)
  | IOp SDeref, Operands SDeref [OLocation l] [] :: s =>
      option_map (fun k => (OpDeref, ⟪integer k | σ | s⟫)) (fetch σ l)
  | IOp SAssign, Operands SAssign [OLocation l; OInteger k] [] :: s =>
      if l <? size σ then Some (OpAssign, ⟪Thunk ICont η | update σ l k | s⟫) else None
  | IOp SPrint, Operands SPrint [OInteger k] [] :: s =>
      Some (OpPrint, ⟪Thunk ICont η | emit σ k | s⟫)
  | IAlloc i, _ =>
      Some (Alloc, ⟪Thunk i (Thunk (IConst (OLocation (size σ))) η :: η) | extend σ 0 | s⟫)
  | IDealloc, _ => option_map (fun σ' => (Dealloc, ⟪Thunk ICont η | σ' | s⟫)) (shrink σ)
  | ICont, Waiting γ :: s => Some (Cont, ⟪γ | σ | s⟫)
  | IFix i, _ => Some (Fix, ⟪Thunk i η | σ | Waiting (Thunk (IFix i) η) :: s⟫)
  | IPair i0 i1, Waiting γ :: s => Some (Pair, ⟪γ | σ | Halves (Thunk i0 η) (Thunk i1 η) :: s⟫)
  | IFst, Halves γ0 _ :: s => Some (Fst, ⟪γ0 | σ | s⟫)
  | ISnd, Halves _ γ1 :: s => Some (Snd, ⟪γ1 | σ | s⟫)
  | _, _ => None
  end.

(** ** The compiler *)

Fixpoint compile (t : term) : code :=
  match t with
  | TLambda t => IGrab (compile t)
  | TApply t t' | TSequence t t' | TIfz t' t => IPush (compile t') (compile t)
  | TVar n => IAccess n
  | TConst k => IConst (OInteger k)
  | TLocation l => IConst (OLocation l)
  | TOperate o t1 t2 => IPush (compile t2) (IPush (compile t1) (IFrame (SArithmetic o)))
  | TDeref t => IPush (compile t) (IFrame SDeref)
  | TAssign t1 t2 => IPush (compile t2) (IPush (compile t1) (IFrame SAssign))
  | TPrint t => IPush (compile t) (IFrame SPrint)
  | TNewVar t => IPush IDealloc (IAlloc (compile t))
  | TSkip => ICont
  | TRec t => IFix (compile t)
  | TPair t0 t1 => IPair (compile t0) (compile t1)
  | TFst t => IPush IFst (compile t)
  | TSnd t => IPush ISnd (compile t)
  end.

Fixpoint compile_closure (c : closure) : thunk :=
  let '(Close t e) := c in Thunk (compile t) (map compile_closure e).

(** [⟦t[e]⟧ | σ | s] *)
Definition start e σ t s := ⟪compile_closure (Close t e) | σ | s⟫.

(** The configuration at which Definition 45 says that [v] is reached. An integer, a location
    and a store leave the environment [η] open. *)
Definition at_value (v : value) η σ s :=
  match v with
  | VFunction t e => start e σ (TLambda t) s
  | VPair t0 t1 e => start e σ (TPair t0 t1) s
  | VInteger k => ⟪Thunk (IConst (OInteger k)) η | σ | s⟫
  | VLocation l => ⟪Thunk (IConst (OLocation l)) η | σ | s⟫
  | VStore σ' => ⟪Thunk ICont η | σ' | s⟫
  end.

Definition load (i : code) := ⟪Thunk i [] | empty | []⟫.

(** The store of a configuration in which a whole program has finished. *)
Definition final (w : configuration) : option store :=
  match w with
  | ⟪Thunk ICont _ | σ | []⟫ => Some σ
  | _ => None
  end.

Definition store_of (w : configuration) := let '⟪_ | σ | _⟫ := w in σ.
