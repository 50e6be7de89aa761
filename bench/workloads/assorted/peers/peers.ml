(* The programs as an OCaml programmer would write them, with machine integers. Usage: peers NAME N *)

let mix acc x = ((acc * 31) + x) mod 2147483647

let rec randoms bound count seed =
  if count = 0 then [] else let s = seed * 48271 mod 2147483647 in (s mod bound) :: randoms bound (count - 1) s

let rounds f n = List.fold_left mix 0 (List.init n (fun i -> f (i + 1)))

let table bound rows columns seed =
  List.map (fun s -> randoms bound columns (12345 + (s * s))) (randoms 40000 rows seed)

let range low high = List.init (high - low) (fun i -> low + i)
let compare_pair first second (a, b) (c, d) = match first a c with 0 -> second b d | order -> order

module Map = struct
  type colour = Red | Black
  type ('k, 'v) t = Tip | Node of colour * ('k, 'v) t * 'k * 'v * ('k, 'v) t

  let rec lookup order key = function
    | Tip -> None
    | Node (_, l, k, v, r) -> let c = order key k in if c = 0 then Some v else lookup order key (if c < 0 then l else r)

  let balance_left colour l k v r =
    match (colour, l) with
    | Black, (Node (Red, Node (Red, a, i, x, b), j, y, c) | Node (Red, a, i, x, Node (Red, b, j, y, c))) ->
        Node (Red, Node (Black, a, i, x, b), j, y, Node (Black, c, k, v, r))
    | _ -> Node (colour, l, k, v, r)

  let balance_right colour l k v r =
    match (colour, r) with
    | Black, (Node (Red, Node (Red, a, i, x, b), j, y, c) | Node (Red, a, i, x, Node (Red, b, j, y, c))) ->
        Node (Red, Node (Black, l, k, v, a), i, x, Node (Black, b, j, y, c))
    | _ -> Node (colour, l, k, v, r)

  let insert_with order combine key value m =
    let rec go = function
      | Tip -> Node (Red, Tip, key, value, Tip)
      | Node (colour, l, k, v, r) ->
          let c = order key k in
          if c < 0 then balance_left colour (go l) k v r
          else if c = 0 then Node (colour, l, k, combine value v, r)
          else balance_right colour l k v (go r)
    in
    match go m with Tip -> Tip | Node (_, l, k, v, r) -> Node (Black, l, k, v, r)

  let insert order key value m = insert_with order (fun fresh _ -> fresh) key value m
  let of_list order entries = List.fold_left (fun m (k, v) -> insert order k v m) Tip entries

  let to_list m =
    let rec go m later = match m with Tip -> later | Node (_, l, k, v, r) -> go l ((k, v) :: go r later) in
    go m []
end

module Unify = struct
  type term =
    | Var of int
    | Lam of term
    | App of term * term
    | Tuple of term * term
    | First of term
    | Second of term
    | Choose of term * term

  type ty = Unknown of int | Arrow of ty * ty | Product of ty * ty

  let ( let* ) = Option.bind

  let rec substitute s t =
    match t with
    | Unknown v -> ( match Map.lookup Int.compare v s with None -> t | Some u -> substitute s u)
    | Arrow (a, b) -> Arrow (substitute s a, substitute s b)
    | Product (a, b) -> Product (substitute s a, substitute s b)

  let rec resolve s t =
    match t with Unknown v -> ( match Map.lookup Int.compare v s with None -> t | Some u -> resolve s u) | _ -> t

  let rec occurs v = function Unknown w -> v = w | Arrow (a, b) | Product (a, b) -> occurs v a || occurs v b

  let assign v t s =
    match t with
    | Unknown w -> Some (if v = w then s else Map.insert Int.compare v t s)
    | _ -> if occurs v (substitute s t) then None else Some (Map.insert Int.compare v t s)

  let rec unify t u s =
    match (resolve s t, resolve s u) with
    | Unknown v, other | other, Unknown v -> assign v other s
    | Arrow (a, b), Arrow (c, d) | Product (a, b), Product (c, d) -> let* s = unify a c s in unify b d s
    | _ -> None

  let rec infer term env n s =
    match term with
    | Var i -> Option.map (fun t -> (t, n, s)) (List.nth_opt env i)
    | Lam body ->
        let* t, m, s = infer body (Unknown n :: env) (n + 1) s in
        Some (Arrow (Unknown n, t), m, s)
    | App (f, a) ->
        let* t, n, s = infer f env n s in
        let* u, n, s = infer a env n s in
        let* s = unify t (Arrow (u, Unknown n)) s in
        Some (Unknown n, n + 1, s)
    | Tuple (a, b) ->
        let* t, n, s = infer a env n s in
        let* u, n, s = infer b env n s in
        Some (Product (t, u), n, s)
    | First p -> project 0 p env n s
    | Second p -> project 1 p env n s
    | Choose (a, b) ->
        let* t, n, s = infer a env n s in
        let* u, n, s = infer b env n s in
        let* s = unify t u s in
        Some (t, n, s)

  and project side p env n s =
    let* t, n, s = infer p env n s in
    let* s = unify t (Product (Unknown n, Unknown (n + 1))) s in
    Some (Unknown (n + side), n + 2, s)

  let rec program depth seed =
    let x = Var 0 in
    if depth = 0 then
      Lam
        (match if seed mod 25 = 0 then 4 else seed mod 4 with
        | 0 -> x
        | 1 -> First x
        | 2 -> Second x
        | 3 -> Tuple (Second x, First x)
        | _ -> Choose (First x, Second x))
    else
      match List.map (program (depth - 1)) (randoms 1000003 2 (seed + 1)) with
      | [ f; g ] -> Lam (if seed mod 3 = 0 then Tuple (App (f, x), App (g, x)) else App (f, App (g, x)))
      | _ -> Lam x

  let rec digest = function
    | Unknown v -> v
    | Arrow (a, b) -> mix (mix 1 (digest a)) (digest b)
    | Product (a, b) -> mix (mix 2 (digest a)) (digest b)

  let main =
    rounds (fun i -> match infer (program 5 i) [] 0 Map.Tip with None -> 0 | Some (t, _, s) -> digest (substitute s t))
end

module Dijkstra = struct
  type 'a heap = Hollow | Heap of int * 'a * 'a heap * 'a heap

  let rank = function Hollow -> 0 | Heap (r, _, _, _) -> r
  let make x a b = if rank a < rank b then Heap (rank a + 1, x, b, a) else Heap (rank b + 1, x, a, b)

  let rec meld le g h =
    match (g, h) with
    | Hollow, other | other, Hollow -> other
    | Heap (_, x, a, b), Heap (_, y, c, d) -> if le x y then make x a (meld le b h) else make y c (meld le g d)

  let push le x h = meld le (Heap (1, x, Hollow, Hollow)) h
  let pop le = function Hollow -> None | Heap (_, x, a, b) -> Some (x, meld le a b)
  let nearer ((a : int), _) (b, _) = a <= b

  let rec search graph queue settled =
    match pop nearer queue with
    | None -> settled
    | Some ((d, v), rest) -> (
        match Map.lookup Int.compare v settled with
        | Some _ -> search graph rest settled
        | None ->
            let edges = Option.value (Map.lookup Int.compare v graph) ~default:[] in
            let relax h (w, u) = push nearer (d + w, u) h in
            search graph (List.fold_left relax rest edges) (Map.insert Int.compare v d settled))

  let network seed =
    let edges = List.map2 List.combine (table 100 2000 6 seed) (table 2000 2000 6 (seed + 1000)) in
    Map.of_list Int.compare (List.combine (range 0 2000) edges)

  let main =
    rounds (fun i ->
        List.fold_left mix 0 (List.map snd (Map.to_list (search (network i) (push nearer (0, 0) Hollow) Map.Tip))))
end

module Knapsack = struct
  type item = { label : int; weight : int; worth : int }

  let compare_key p q = compare_pair Int.compare Int.compare p q

  let memoised order key compute memo =
    match Map.lookup order key memo with
    | Some value -> (value, memo)
    | None -> let value, later = compute memo in (value, Map.insert order key value later)

  let rec best items room memo =
    match items with
    | [] -> (0, memo)
    | { label; weight; worth } :: rest ->
        let compute memo =
          if room < weight then best rest room memo
          else
            let without, memo = best rest room memo in
            let within, memo = best rest (room - weight) memo in
            (Int.max without (worth + within), memo)
        in
        memoised compare_key (label, room) compute memo

  let stock seed = List.mapi (fun label r -> { label; weight = (r mod 60) + 1; worth = r / 60 }) (randoms 60000 50 seed)
  let main = rounds (fun i -> fst (best (stock i) 500 Map.Tip))
end

module Sorts = struct
  let rec partition test = function
    | [] -> ([], [])
    | x :: rest -> let yes, no = partition test rest in if test x then (x :: yes, no) else (yes, x :: no)

  let rec quicksort le = function
    | [] -> []
    | pivot :: rest -> let high, low = partition (le pivot) rest in quicksort le low @ (pivot :: quicksort le high)

  let rec split = function [] -> ([], []) | x :: rest -> let ys, zs = split rest in (x :: zs, ys)

  let rec merge le xs ys =
    match (xs, ys) with
    | [], other | other, [] -> other
    | x :: xr, y :: yr -> if le x y then x :: merge le xr ys else y :: merge le xs yr

  let rec merge_sort le = function
    | ([] | [ _ ]) as xs -> xs
    | xs -> let ys, zs = split xs in merge le (merge_sort le ys) (merge_sort le zs)

  let at_most (a : int) b = a <= b

  let main =
    rounds (fun i ->
        let numbers = randoms 100000 5000 i in
        let sorted = merge_sort (fun (a, _) (b, _) -> at_most a b) (List.combine numbers (range 0 5000)) in
        List.fold_left mix (List.fold_left mix 0 (quicksort at_most numbers)) (List.map snd sorted))
end

module Minimax = struct
  let rec negamax moves score depth position alpha beta =
    let rec go best = function
      | [] -> best
      | next :: rest ->
          let value = 1000 - negamax moves score (depth - 1) next (1000 - beta) (1000 - best) in
          if beta <= value then value else go (Int.max best value) rest
    in
    if depth = 0 then score position else match moves position with [] -> score position | options -> go alpha options

  type board = { mine : int list; store : int; theirs : int list; rival : int }

  let rec take n = function x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []
  let rec drop n = function _ :: rest when n > 0 -> drop (n - 1) rest | xs -> xs
  let sum = List.fold_left ( + ) 0

  let rec sow pits seeds =
    match pits with
    | pit :: rest when seeds > 0 -> let sown, over = sow rest (seeds - 1) in ((pit + 1) :: sown, over)
    | _ -> (pits, seeds)

  let play b i =
    match drop i b.mine with
    | seeds :: later when seeds > 0 ->
        let sown, over = sow later seeds in
        let across, spare = sow b.theirs (Int.max 0 (over - 1)) in
        let rival = b.store + Int.min over 1 + spare in
        [ { mine = across; store = b.rival; theirs = take i b.mine @ (0 :: sown); rival } ]
    | _ -> []

  let pits = range 0 6
  let moves b = List.concat_map (play b) pits
  let score b = 500 + (4 * b.store) + sum b.mine - (4 * b.rival) - sum b.theirs
  let start i = { mine = randoms 8 6 i; store = 0; theirs = randoms 8 6 (i + 1000); rival = 0 }
  let main = rounds (fun i -> negamax moves score 8 (start i) 0 1000)
end

module Simulate = struct
  type 'a queue = { size : int; front : 'a list; back : 'a list }
  type customer = { since : int; items : int }
  type shop = { line : customer queue; served : int; waited : int; takings : int; lost : int }

  let below bound seed = let s = seed * 48271 mod 2147483647 in (s mod bound, s)
  let enqueue x q = { q with size = q.size + 1; back = x :: q.back }

  let dequeue q =
    match q.front with
    | x :: front -> Some (x, { q with size = q.size - 1; front })
    | [] -> ( match List.rev q.back with [] -> None | x :: front -> Some (x, { size = q.size - 1; front; back = [] }))

  let arrive now s seed =
    let chance, seed = below 100 seed in
    if chance >= 55 then (s, seed)
    else
      let items, seed = below 12 seed in
      if s.line.size < 10 then ({ s with line = enqueue { since = now; items = items + 1 } s.line }, seed)
      else ({ s with lost = s.lost + 1 }, seed)

  let serve now till s seed =
    if till > 0 then ((till - 1, s), seed)
    else
      match dequeue s.line with
      | None -> ((0, s), seed)
      | Some ({ since; items }, line) ->
          let price, seed = below 20 seed in
          let waited = s.waited + now - since and takings = s.takings + (items * price) in
          ((items, { s with line; served = s.served + 1; waited; takings }), seed)

  let rec serve_all now tills s seed =
    match tills with
    | [] -> (([], s), seed)
    | till :: rest ->
        let (busy, s), seed = serve now till s seed in
        let (others, s), seed = serve_all now rest s seed in
        ((busy :: others, s), seed)

  let rec day now tills s seed =
    if now = 10000 then (s, seed)
    else
      let s, seed = arrive now s seed in
      let (tills, s), seed = serve_all now tills s seed in
      day (now + 1) tills s seed

  let opening = { line = { size = 0; front = []; back = [] }; served = 0; waited = 0; takings = 0; lost = 0 }

  let main =
    rounds (fun i ->
        let s, seed = day 0 [ 0; 0; 0; 0 ] opening i in
        List.fold_left mix seed [ s.line.size; s.served; s.waited; s.takings; s.lost ])
end

let run = function
  | "unify" -> Unify.main
  | "dijkstra" -> Dijkstra.main
  | "knapsack" -> Knapsack.main
  | "sorts" -> Sorts.main
  | "minimax" -> Minimax.main
  | "simulate" -> Simulate.main
  | name -> failwith ("no program named " ^ name)

let () = Printf.printf "%d\n" (run Sys.argv.(1) (int_of_string Sys.argv.(2)))
