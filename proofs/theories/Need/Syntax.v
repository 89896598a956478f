(** The STG language of Piróg and Biernacki, "A Systematic Derivation of the STG Machine Verified
    in Coq" (Figure 1), with literals, primitives, defaults and exceptions.

    Variables and pointers are different types, so a substitution cannot capture. *)

From Coq Require Import List PArith ZArith Floats.SpecFloat.
Import ListNotations.

Notation variable := positive (only parsing).
Notation address := positive (only parsing).

(** Constructors that are spelled alike but have other fields have different identities. *)
Record constructor := Constructor { identity : positive; spelling : positive }.

Inductive literal := Integer (n : Z) | Int (n : Z) | Double (x : spec_float) | Cell (c : positive).
Inductive value := Pointer (p : address) | Literal (l : literal).
Inductive atom := Var (x : variable) | Val (v : value).

(** Only names: no rule and no proof looks at one. [Unmodelled] stands for all that are missing. *)
Inductive primitive :=
| Add | Subtract | Multiply | Divide | Modulo | Quotient | Remainder | Gcd
| Less | LessOrEqual | Equal | NotEqual | GreaterOrEqual | Greater
| WrappingAdd | WrappingSubtract | WrappingMultiply | WrapInt
| And | Or | Xor | ShiftLeft | ShiftRight | BitLength | ByteAt | IsInteger
| AddInt | SubtractInt | MultiplyInt | DivideInt | ModuloInt | QuotientInt | RemainderInt
| AndInt | OrInt | XorInt | ShiftLeftInt | ShiftRightInt
| LessInt | LessOrEqualInt | EqualInt | IntegerToInt | IntToInteger
| AddDouble | SubtractDouble | MultiplyDouble | DivideDouble | NegateDouble | SqrtDouble
| LessDouble | LessOrEqualDouble | EqualDouble | IntToDouble | DoubleToInt | DoubleBits | BitsDouble
| NewCell | ReadCell | WriteCell | NewArray | ReadArray | WriteArray | CopyArray | ArrayLength
| NewPacked | CopyPacked | Load8 | Load16 | Load32 | Load64 | Store8 | Store16 | Store32 | Store64
| ReadByte | WriteByte | WriteDecimal | System
| Unmodelled.

Inductive flag := Updatable | NonUpdatable.
Inductive pattern := PConstructor (c : constructor) | PLiteral (l : literal) | PDefault.

Inductive expr :=
| EApply (function : atom) (arguments : list atom)
| EConstruct (c : constructor) (fields : list atom)
| EPrimitive (op : primitive) (operands : list atom)
| ERaise (thrown : atom)
| ECatch (guarded handler : atom)
| ELetrec (bindings : list (variable * flag * list variable * expr)) (body : expr)
| ECase (scrutinee : expr) (binder : option variable)
    (alternatives : list (pattern * list variable * expr)).

(** A binding and an alternative are both a label and a body under some variables. *)
Definition clause (label : Type) : Type := label * list variable * expr.
Definition binding := clause (variable * flag).
Definition alternative := clause pattern.

(** The top-level lambda-forms are at the addresses 1, 2, …, and code names them by pointer. *)
Record program := Program { globals : list (flag * list variable * expr); main : address }.

(** [p p̄] *)
Definition call (v : value) (vs : list value) := EApply (Val v) (map Val vs).

Definition names (bindings : list binding) := map (fun b => fst (fst (fst b))) bindings.
Definition binders (binder : option variable) := match binder with Some x => [x] | None => [] end.
Definition member (x : variable) := existsb (Pos.eqb x).

(** ** Substitution *)

Definition substitution := variable -> option value.

Definition hide (xs : list variable) (f : substitution) : substitution :=
  fun x => if member x xs then None else f x.

Definition subst_atom (f : substitution) (a : atom) :=
  match a with
  | Var x => match f x with Some v => Val v | None => a end
  | Val _ => a
  end.

Definition map_clause {label} (g : list variable -> expr -> expr) (c : clause label) : clause label :=
  let '(l, xs, e) := c in (l, xs, g xs e).

Fixpoint subst (f : substitution) (e : expr) : expr :=
  match e with
  | EApply a args => EApply (subst_atom f a) (map (subst_atom f) args)
  | EConstruct c args => EConstruct c (map (subst_atom f) args)
  | EPrimitive op args => EPrimitive op (map (subst_atom f) args)
  | ERaise a => ERaise (subst_atom f a)
  | ECatch a h => ECatch (subst_atom f a) (subst_atom f h)
  | ELetrec bs body =>
      ELetrec (map (map_clause (fun xs => subst (hide (xs ++ names bs) f))) bs)
        (subst (hide (names bs) f) body)
  | ECase scrutinee z alts =>
      ECase (subst f scrutinee) z (map (map_clause (fun xs => subst (hide (xs ++ binders z) f))) alts)
  end.

(** ** Free variables *)

Definition is_variable (x : variable) (a : atom) :=
  match a with Var y => Pos.eqb x y | Val _ => false end.

Definition free_in_clause {label} (free : expr -> bool) (x : variable) (c : clause label) :=
  let '(_, xs, e) := c in if member x xs then false else free e.

Fixpoint free (x : variable) (e : expr) : bool :=
  match e with
  | EApply a args => existsb (is_variable x) (a :: args)
  | EConstruct _ args | EPrimitive _ args => existsb (is_variable x) args
  | ERaise a => is_variable x a
  | ECatch a h => existsb (is_variable x) [a; h]
  | ELetrec bs body =>
      negb (member x (names bs)) && (existsb (free_in_clause (free x) x) bs || free x body)
  | ECase scrutinee z alts =>
      free x scrutinee || negb (member x (binders z)) && existsb (free_in_clause (free x) x) alts
  end.

(** ** Environments *)

(** The first entry for a variable counts. *)
Definition environment := list (variable * value).

Fixpoint lookup (σ : environment) : substitution := fun x =>
  match σ with
  | [] => None
  | (y, v) :: σ => if Pos.eqb x y then Some v else lookup σ x
  end.

(** [e[σ]] *)
Definition instantiate (σ : environment) := subst (lookup σ).

(** [σx] and [σx̄] *)
Definition value_of (σ : environment) (a : atom) :=
  match a with Var x => lookup σ x | Val v => Some v end.

Fixpoint values_of (σ : environment) (atoms : list atom) : option (list value) :=
  match atoms with
  | [] => Some []
  | a :: atoms =>
      match value_of σ a, values_of σ atoms with
      | Some v, Some vs => Some (v :: vs)
      | _, _ => None
      end
  end.

(** [σ ↾ FV(λ xs. e)] *)
Definition trim (σ : environment) (xs : list variable) (e : expr) : environment :=
  filter (fun entry => negb (member (fst entry) xs) && free (fst entry) e)%bool σ.
