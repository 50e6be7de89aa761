(* The programs as an OCaml programmer would write them, with machine integers. Usage: peers NAME N *)

let mix acc x = ((acc * 31) + x) mod 2147483647

let rec randoms bound count seed =
  if count = 0 then [] else let s = seed * 48271 mod 2147483647 in (s mod bound) :: randoms bound (count - 1) s

let rounds f n = List.fold_left mix 0 (List.init n (fun i -> f (i + 1)))
let table bound rows columns seed = List.map (fun s -> randoms bound columns (12345 + (s * s))) (randoms 40000 rows seed)
let rec zip_with f xs ys = match (xs, ys) with x :: xs, y :: ys -> f x y :: zip_with f xs ys | _ -> []
let replicate n x = List.init n (fun _ -> x)
let rec repeat n f x = if n = 0 then x else repeat (n - 1) f (f x)

let matrix =
  let dot xs ys = List.fold_left2 (fun sum x y -> sum + (x * y)) 0 xs ys mod 10007 in
  let times a b =
    let columns = List.fold_right (zip_with List.cons) b (replicate 60 []) in
    List.map (fun row -> List.map (dot row) columns) a
  in
  rounds (fun i -> let m = table 10007 60 60 i in List.fold_left mix 0 (List.concat (repeat 5 (times m) m)))

let life n =
  let around plus edge xs = zip_with plus (zip_with plus (edge :: xs) xs) (List.tl xs @ [ edge ]) in
  let fate cell crowd = if crowd = 3 || (crowd = 4 && cell = 1) then 1 else 0 in
  let step board = zip_with (zip_with fate) board (around (zip_with ( + )) (replicate 80 0) (List.map (around ( + ) 0) board)) in
  List.fold_left mix 0 (List.map (List.fold_left ( + ) 0) (repeat n step (table 2 80 80 1)))

let sat =
  let other l = l lxor 1 in
  let assume (l : int) clauses =
    List.map (List.filter (fun x -> x <> other l)) (List.filter (fun c -> not (List.exists (fun x -> x = l) c)) clauses)
  in
  let rec solve clauses =
    let attempt l = Option.map (List.cons l) (solve (assume l clauses)) in
    if List.exists (function [] -> true | _ -> false) clauses then None
    else
      match (List.find_opt (function [ _ ] -> true | _ -> false) clauses, clauses) with
      | Some (l :: _), _ -> attempt l
      | _, (l :: _) :: _ -> ( match attempt l with None -> attempt (other l) | found -> found)
      | _ -> Some []
  in
  rounds (fun i -> match solve (table 80 170 3 i) with None -> 0 | Some model -> List.fold_left mix 1 model)

module Regex = struct
  type 'a t = Never | Blank | Symbol of ('a -> bool) | Or of 'a t * 'a t | Then of 'a t * 'a t | Star of 'a t

  let alt a b = match (a, b) with Never, r | r, Never -> r | _ -> Or (a, b)
  let seq a b = match a with Never -> a | Blank -> b | _ -> Then (a, b)

  let rec nullable = function
    | Blank | Star _ -> true
    | Or (a, b) -> nullable a || nullable b
    | Then (a, b) -> nullable a && nullable b
    | _ -> false

  let rec derive r c =
    match r with
    | Symbol test -> if test c then Blank else Never
    | Or (a, b) -> alt (derive a c) (derive b c)
    | Then (a, b) -> let first = seq (derive a c) b in if nullable a then alt first (derive b c) else first
    | Star a -> seq (derive a c) r
    | _ -> Never

  let is (n : int) = Symbol (fun c -> c = n)
  let some = Symbol (fun _ -> true)
  let pattern = Then (Star some, Then (is 0, repeat 6 (fun rest -> Then (some, rest)) (Or (is 1, is 2))))
  let main = rounds (fun i -> Bool.to_int (nullable (List.fold_left derive pattern (randoms 3 10000 i))))
end

module Parser = struct
  let give a text = Some (a, text)
  let bind p f text = match p text with None -> None | Some (a, rest) -> f a rest
  let choice p q text = match p text with None -> q text | found -> found
  let satisfy test = function c :: rest when test c -> Some (c, rest) | _ -> None
  let is (n : int) = satisfy (fun c -> c = n)
  let rec many p text = choice (bind p (fun x -> bind (many p) (fun xs -> give (x :: xs)))) (give []) text
  let chain p separator f = bind p (fun x -> bind (many (bind separator (fun _ -> p))) (fun xs -> give (List.fold_left f x xs)))
  let number = chain (bind (satisfy (fun c -> 48 <= c && c <= 57)) (fun c -> give (c - 48))) (give 0) (fun n d -> (10 * n) + d)

  let rec expression text = chain (chain (choice number group) (is 42) (fun a b -> a * b mod 1000003)) (is 43) ( + ) text
  and group text = bind (is 40) (fun _ -> bind expression (fun x -> bind (is 41) (fun _ -> give x))) text

  let join separator = function [] -> [] | first :: rest -> first @ List.concat_map (List.cons separator) rest

  let rec write depth seed =
    if depth = 0 then List.map (( + ) 48) (randoms 10 3 seed)
    else (40 :: join (if seed mod 2 = 0 then 43 else 42) (List.map (write (depth - 1)) (randoms 1000003 4 (seed + 1)))) @ [ 41 ]

  let main = rounds (fun i -> match expression (write 6 i) with None -> 0 | Some (value, _) -> value)
end

module Huffman = struct
  module Map = Map.Make (Int)

  type 'a tree = Leaf of 'a | Fork of 'a tree * 'a tree

  let lighter (v, _) (w, _) = Int.compare v w

  let rec build = function
    | [] -> Leaf 0
    | [ (_, tree) ] -> tree
    | (v, a) :: (w, b) :: rest -> build (List.merge lighter [ (v + w, Fork (a, b)) ] rest)

  let rec codes tree path known =
    match tree with
    | Leaf c -> Map.add c (List.rev path) known
    | Fork (a, b) -> codes b (true :: path) (codes a (false :: path) known)

  let rec decode root bits at =
    match (bits, at) with
    | bit :: rest, Fork (a, b) -> (
        match if bit then b else a with Leaf c -> c :: decode root rest root | next -> decode root rest next)
    | _ -> []

  let trip i =
    let text = zip_with Int.min (randoms 200 20000 i) (randoms 200 20000 (i + 1000)) in
    let counts = List.fold_left (fun known c -> Map.update c (fun n -> Some (1 + Option.value n ~default:0)) known) Map.empty text in
    let tree = build (List.stable_sort lighter (List.map (fun (c, n) -> (n, Leaf c)) (Map.bindings counts))) in
    let book = codes tree [] Map.empty in
    let bits = List.concat_map (fun c -> Map.find c book) text in
    List.fold_left mix (List.length bits) (decode tree bits tree)
end

let run = function
  | "matrix" -> matrix
  | "life" -> life
  | "sat" -> sat
  | "regex" -> Regex.main
  | "parser" -> Parser.main
  | "huffman" -> rounds Huffman.trip
  | name -> failwith ("no program named " ^ name)

let () = Printf.printf "%d\n" (run Sys.argv.(1) (int_of_string Sys.argv.(2)))
