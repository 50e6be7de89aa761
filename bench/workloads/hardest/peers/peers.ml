(* The programs as an OCaml programmer would write them, with machine integers. Usage: peers NAME N *)

let mix acc x = ((acc * 31) + x) mod 2147483647

let rec randoms bound count seed =
  if count = 0 then [] else let s = seed * 48271 mod 2147483647 in (s mod bound) :: randoms bound (count - 1) s

let rounds f n = List.fold_left mix 0 (List.init n (fun i -> f (i + 1)))
let range low high = List.init (Int.max 0 (high - low)) (fun i -> low + i)

module Ackermann = struct
  let rec ackermann m n =
    if m = 0 then n + 1 else if n = 0 then ackermann (m - 1) 1 else ackermann (m - 1) (ackermann m (n - 1))

  let main = rounds (fun i -> ackermann 3 (8 + (i mod 2)))
end

module Tak = struct
  let pred x = if x = 0 then 0 else x - 1
  let rec tak (x : int) y z = if y < x then tak (tak (pred x) y z) (tak (pred y) z x) (tak (pred z) x y) else z
  let main = rounds (fun i -> tak (24 + (i mod 2)) 16 8)
end

module Partitions = struct
  let found a yes no total = yes a no total
  let give_up _ no total = no total
  let and_then first next yes no total = first (fun a no total -> next a yes no total) no total

  let rec choose xs yes no total =
    match xs with [] -> no total | x :: rest -> yes x (fun total -> choose rest yes no total) total

  let rec partitions parts least total =
    if parts = 0 then if total = 0 then found [] else give_up
    else
      and_then (choose (range least (total + 1))) (fun x ->
          and_then (partitions (parts - 1) x (total - x)) (fun xs -> found (x :: xs)))

  let main =
    rounds (fun i -> partitions 8 1 (70 + (i mod 3)) (fun xs no total -> no (List.fold_left mix total xs)) Fun.id 0)
end

module Cek = struct
  type term = Var of int | Lam of term | App of term * term | Num of int | Inc of term
  type value = Number of int | Closure of term * value list
  type frame = Argument of term * value list | Function of value | Add_one
  type state = Eval of term * value list * frame list | Give of value * frame list | Done of int

  let rec item missing xs i = match xs with [] -> missing | x :: rest -> if i = 0 then x else item missing rest (i - 1)

  let step = function
    | Eval (Var i, scope, frames) -> Give (item (Number 0) scope i, frames)
    | Eval (Lam body, scope, frames) -> Give (Closure (body, scope), frames)
    | Eval (App (f, a), scope, frames) -> Eval (f, scope, Argument (a, scope) :: frames)
    | Eval (Num n, _, frames) -> Give (Number n, frames)
    | Eval (Inc a, scope, frames) -> Eval (a, scope, Add_one :: frames)
    | Give (Number n, []) -> Done n
    | Give (value, Argument (a, scope) :: rest) -> Eval (a, scope, Function value :: rest)
    | Give (value, Function (Closure (body, scope)) :: rest) -> Eval (body, value :: scope, rest)
    | Give (Number n, Add_one :: rest) -> Give (Number (n + 1), rest)
    | Give _ -> Done 0
    | Done _ as state -> state

  let rec run = function Done n -> n | state -> run (step state)

  let church n =
    let rec go n = if n = 0 then Var 0 else App (Var 1, go (n - 1)) in
    Lam (Lam (go n))

  let main =
    rounds (fun i ->
        let power = App (church 6, church (7 + (i mod 3))) in
        run (Eval (App (App (power, Lam (Inc (Var 0))), Num i), [], [])))
end

module Mandelbrot = struct
  type fixed = Above of int | Below of int

  let gap a b = if a < b then Below (b - a) else Above (a - b)
  let opposite = function Above a -> Below a | Below a -> Above a
  let size (Above a | Below a) = a

  let plus x y =
    match (x, y) with
    | Above a, Above b -> Above (a + b)
    | Above a, Below b | Below b, Above a -> gap a b
    | Below a, Below b -> Below (a + b)

  let times x y =
    match (x, y) with
    | Above a, Above b | Below a, Below b -> Above (a * b / 65536)
    | Above a, Below b | Below a, Above b -> Below (a * b / 65536)

  let rec escape cx cy turns x y =
    if turns = 0 then 0
    else
      let xx = times x x and yy = times y y and xy = times x y in
      if 262144 < size (plus xx yy) then turns
      else escape cx cy (turns - 1) (plus (plus xx (opposite yy)) cx) (plus (plus xy xy) cy)

  let pixel shift row column =
    escape (gap (shift + (column * 2000)) 140000) (gap (row * 1400) 70000) 100 (Above 0) (Above 0)

  let main =
    rounds (fun i ->
        List.fold_left mix i (List.concat_map (fun row -> List.map (pixel i row) (range 0 100)) (range 0 100)))
end

module Splay = struct
  type 'a heap = Leaf | Fork of 'a heap * 'a * 'a heap

  let rec partition precedes pivot heap =
    match heap with
    | Leaf -> (Leaf, Leaf)
    | Fork (a, x, b) when precedes x pivot -> (
        match b with
        | Leaf -> (heap, Leaf)
        | Fork (c, y, d) when precedes y pivot ->
            let low, high = partition precedes pivot d in (Fork (Fork (a, x, c), y, low), high)
        | Fork (c, y, d) -> let low, high = partition precedes pivot c in (Fork (a, x, low), Fork (high, y, d)))
    | Fork (Leaf, _, _) -> (Leaf, heap)
    | Fork (Fork (c, y, d), x, b) ->
        if precedes y pivot then let low, high = partition precedes pivot d in (Fork (c, y, low), Fork (high, x, b))
        else let low, high = partition precedes pivot c in (low, Fork (high, y, Fork (d, x, b)))

  let push heap x = let low, high = partition (fun (a : int) b -> a <= b) x heap in Fork (low, x, high)
  let rec in_order heap later = match heap with Leaf -> later | Fork (a, x, b) -> in_order a (x :: in_order b later)
  let main = rounds (fun i -> List.fold_left mix 0 (in_order (List.fold_left push Leaf (randoms 1000000 20000 i)) []))
end

let run = function
  | "ackermann" -> Ackermann.main
  | "tak" -> Tak.main
  | "partitions" -> Partitions.main
  | "cek" -> Cek.main
  | "mandelbrot" -> Mandelbrot.main
  | "splay" -> Splay.main
  | name -> failwith ("no program named " ^ name)

let () = Printf.printf "%d\n" (run Sys.argv.(1) (int_of_string Sys.argv.(2)))
