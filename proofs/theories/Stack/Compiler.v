(** The bytecode, and the compiler to it. *)

From Coq Require Import ZArith List.
From Lamella Require Import Stack.Syntax.
Import ListNotations.

(** A frame holds a parameter or a continuation, and in a call also the procedure itself. *)
Inductive slot := Slot0 | Slot1.

Record location := Location { links : nat; slot_of : slot }.

(** The paper's [brz] has two branches, each with its own copy of what follows. Here that is kept
    once: [brz a b π] stands for [(brz (graft a π) (graft b π))], and so [brz a b rts] is the
    paper's [(brz a b)]. *)
Inductive code :=
| const (n : Z) (next : code)
| fetch (l : location) (next : code)
| operate (o : operator) (next : code)
| brz (nonzero zero join : code)
| close (body next : code)
| jsr (next : code)
| rts
| save_cont (next body : code)
| throw.

(** [π], going on to [rest] where it would have returned. *)
Fixpoint graft (π rest : code) : code :=
  match π with
  | const n π => const n (graft π rest)
  | fetch l π => fetch l (graft π rest)
  | operate o π => operate o (graft π rest)
  | brz a b π => brz a b (graft π rest)
  | close body π => close body (graft π rest)
  | jsr π => jsr (graft π rest)
  | rts => rest
  | save_cont π body => save_cont (graft π rest) body
  | throw => throw
  end.

(** Γ: the names of each frame's slots, the innermost frame first. *)
Definition scope := list (name * option name).

(** A name that is not in scope gets a location past the last frame. *)
Fixpoint locate (Γ : scope) (x : name) : location :=
  match Γ with
  | [] => Location 0 Slot0
  | (first, second) :: Γ =>
      if N.eqb x first then Location 0 Slot0
      else if match second with Some f => N.eqb x f | None => false end then Location 0 Slot1
      else let (n, m) := locate Γ x in Location (S n) m
  end.

(** C[e] Γ π *)
Fixpoint compile_in (e : expr) (Γ : scope) (π : code) : code :=
  match e with
  | ELiteral n => const n π
  | EVariable x => fetch (locate Γ x) π
  | EArithmetic o a b => compile_in a Γ (compile_in b Γ (operate o π))
  | EIf t a b => compile_in t Γ (brz (compile_in a Γ rts) (compile_in b Γ rts) π)
  | EApply f a => compile_in f Γ (compile_in a Γ (jsr π))
  | ERec f x e => close (compile_in e ((x, Some f) :: Γ) rts) π
  | ECatch k e => save_cont π (compile_in e ((k, None) :: Γ) rts)
  | EThrow k e => compile_in e Γ (fetch (locate Γ k) throw)
  end.

Definition compile (e : expr) := compile_in e [] rts.
