(** Heaps, normal forms, and the side conditions that all levels share.

    A heap holds [code]: an expression at the levels that substitute, and an expression with its
    environment at the others. It also holds the world on which the primitives act. *)

From Coq Require Import List PArith ZArith FMapPositive.
From Lamella Require Import Need.Syntax.
Import ListNotations.

(** All that the theorems assume of primitives, cells, input and output. [delta] gives the value to
    evaluate next, or nothing if the primitive is stuck. *)
Class Primitives := {
  world : Type;
  delta : primitive -> list value -> world -> option (value * world)
}.

(** ** Results *)

Inductive normal :=
| Data (c : constructor) (vs : list value)
| Basic (l : literal)
| Partial (p : address) (vs : list value).

Inductive outcome := Normal (w : normal) | Thrown (v : value).

Definition saturated (w : normal) := match w with Partial _ _ => false | _ => true end.
Definition fields (w : normal) := match w with Data _ vs => vs | _ => [] end.

(** A normal form as an expression. *)
Definition quote (w : normal) :=
  match w with
  | Data c vs => EConstruct c (map Val vs)
  | Basic l => call (Literal l) []
  | Partial p vs => call (Pointer p) vs
  end.

(** ** The choice of a branch *)

Inductive verdict := Matches | Differs | Clashes.

Definition compare (pat : pattern) (w : normal) :=
  match pat, w with
  | PConstructor c, Data d _ =>
      if Pos.eqb (identity c) (identity d) then Matches
      else if Pos.eqb (spelling c) (spelling d) then Clashes else Differs
  | PLiteral (Integer m), Basic (Integer n) | PLiteral (Int m), Basic (Int n) =>
      if Z.eqb m n then Matches else Differs
  | _, _ => Clashes
  end.

(** The first alternative that matches, or else the default if no pattern has clashed. *)
Fixpoint select (clashed : bool) (alts : list alternative) (w : normal) :=
  match alts with
  | [] => None
  | (PDefault, xs, e) :: _ => if clashed then None else Some (xs, e)
  | (pat, xs, e) :: alts =>
      match compare pat w with
      | Matches => Some (xs, e)
      | Differs => select clashed alts w
      | Clashes => select true alts w
      end
  end.

(** ** Heaps *)

Inductive object (code : Type) :=
| Lambda (xs : list variable) (body : code) (* λN xs. body *)
| Thunk (body : code) (* λU. body *)
| Hole (* a thunk that is being evaluated *)
| Evaluated (l : literal). (* a thunk that has given a literal *)
Arguments Lambda {code}.
Arguments Thunk {code}.
Arguments Hole {code}.
Arguments Evaluated {code}.

(** How to make code of a closed expression, and how to give values to some of its variables when
    it is the body of a function with other parameters. *)
Class Code (code : Type) := {
  closed : expr -> code;
  supply : environment -> list variable -> code -> code
}.

#[export] Hint Mode Code ! : typeclass_instances.

Notation closure := (expr * environment)%type.

#[export] Instance substituted : Code expr :=
  { closed e := e; supply ρ xs := subst (hide xs (lookup ρ)) }.

#[export] Instance enclosed : Code closure :=
  { closed e := (e, []); supply ρ _ c := (fst c, ρ ++ snd c) }.

Record heap `{Primitives} (code : Type) :=
  Heap { objects : PositiveMap.t (object code); fresh : address; outside : world }.
Arguments Heap {_ code}.
Arguments objects {_ code}.
Arguments fresh {_ code}.
Arguments outside {_ code}.

(** [[x̄/p̄]], for the addresses from [p] on *)
Fixpoint naming (p : address) (xs : list variable) : environment :=
  match xs with
  | [] => []
  | x :: xs => (x, Pointer p) :: naming (Pos.succ p) xs
  end.

Section Heap.
  Context `{Primitives} {code : Type} `{Code code}.
  Implicit Types Γ : heap code.

  Definition empty (s : world) : heap code := Heap (PositiveMap.empty _) 1%positive s.
  Definition find Γ (p : address) := PositiveMap.find p (objects Γ).

  (** [Γ ⊕ [p ↦ o]] *)
  Definition write Γ (p : address) (o : object code) :=
    Heap (PositiveMap.add p o (objects Γ)) (fresh Γ) (outside Γ).

  Definition allocate Γ (o : object code) :=
    Heap (PositiveMap.add (fresh Γ) o (objects Γ)) (Pos.succ (fresh Γ)) (outside Γ).

  Definition lambda_form (π : flag) (xs : list variable) (body : code) :=
    match π, xs with Updatable, [] => Thunk body | _, _ => Lambda xs body end.

  (** Allocates the bindings of a [letrec], with the code that [make] gives each. *)
  Definition allocate_all (make : list variable -> expr -> code) (bs : list binding) Γ :=
    fold_left (fun Γ '(_, π, xs, e) => allocate Γ (lambda_form π xs (make xs e))) bs Γ.

  Definition load (p : program) (s : world) :=
    fold_left (fun Γ '(π, xs, e) => allocate Γ (lambda_form π xs (closed e))) (globals p) (empty s).

  (** A thunk that has given a literal stands for that literal. *)
  Definition resolve Γ (v : value) :=
    match v with
    | Pointer p => match find Γ p with Some (Evaluated l) => Literal l | _ => v end
    | Literal _ => v
    end.

  Definition perform Γ (op : primitive) (vs : list value) : option (value * heap code) :=
    match delta op (map (resolve Γ) vs) (outside Γ) with
    | Some (v, s) => Some (v, Heap (objects Γ) (fresh Γ) s)
    | None => None
    end.

  (** How a heap holds a normal form: as [λN. C p̄], or as a function with fewer parameters. *)
  Definition held Γ (w : normal) : object code :=
    match w with
    | Data _ _ => Lambda [] (closed (quote w))
    | Basic l => Evaluated l
    | Partial p vs =>
        match find Γ p with
        | Some (Lambda xs body) =>
            let rest := skipn (length vs) xs in Lambda rest (supply (combine xs vs) rest body)
        | _ => Hole
        end
    end.

  Definition update Γ (p : address) (w : normal) := write Γ p (held Γ w).
  Definition abandon Γ (p : address) (v : value) := write Γ p (Lambda [] (closed (ERaise (Val v)))).

  (** The binder of a [case] stands for the literal, or for a new object. *)
  Definition reify Γ (binder : option variable) (w : normal) : heap code * environment :=
    match binder, w with
    | None, _ => (Γ, [])
    | Some z, Basic l => (Γ, [(z, Literal l)])
    | Some z, _ => (allocate Γ (held Γ w), [(z, Pointer (fresh Γ))])
    end.

  (** The branch that [w] takes, with the values of the variables that the [case] binds. *)
  Definition branch Γ (binder : option variable) (alts : list alternative) (w : normal) :=
    match select false alts w with
    | Some (xs, e) =>
        if length xs <=? length (fields w)
        then Some (fst (reify Γ binder w), combine xs (fields w) ++ snd (reify Γ binder w), e)
        else None
    | None => None
    end.

  (** [p] is a function that takes more arguments than [vs]. *)
  Definition lacks Γ (p : address) (vs : list value) :=
    exists xs body, find Γ p = Some (Lambda xs body) /\ length vs < length xs.
End Heap.

(** ** Similar heaps (Definition 5) *)

Definition close_object (o : object closure) : object expr :=
  match o with
  | Lambda xs (e, τ) => Lambda xs (subst (hide xs (lookup τ)) e)
  | Thunk (e, τ) => Thunk (instantiate τ e)
  | Hole => Hole
  | Evaluated l => Evaluated l
  end.

(** The one heap without environments to which a heap is similar. *)
Definition close `{Primitives} (Γ : heap closure) : heap expr :=
  Heap (PositiveMap.map close_object (objects Γ)) (fresh Γ) (outside Γ).
