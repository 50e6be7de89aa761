-- The programs as a Haskell programmer would write them, with machine integers. Usage: Peers NAME N
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

mix :: Int -> Int -> Int
mix acc x = (acc * 31 + x) `rem` 2147483647

randoms :: Int -> Int -> Int -> [Int]
randoms _ 0 _ = []
randoms bound count seed = let !s = seed * 48271 `rem` 2147483647; !x = s `rem` bound in x : randoms bound (count - 1) s

rounds :: (Int -> Int) -> Int -> Int
rounds f n = foldl' mix 0 (map f [1 .. n])

ackermann :: Int -> Int
ackermann = rounds (\i -> go 3 (8 + i `rem` 2))
  where
    go :: Int -> Int -> Int
    go 0 n = n + 1
    go m 0 = go (m - 1) 1
    go m n = go (m - 1) (go m (n - 1))

tak :: Int -> Int
tak = rounds (\i -> go (24 + i `rem` 2) 16 8)
  where
    down x = if x == 0 then 0 else x - 1
    go :: Int -> Int -> Int -> Int
    go x y z = if y < x then go (go (down x) y z) (go (down y) z x) (go (down z) x y) else z

type Rest = Int -> Int
type Search a = (a -> Rest -> Rest) -> Rest -> Rest

andThen :: Search a -> (a -> Search b) -> Search b
andThen first next yes = first (\a -> next a yes)

choose :: [Int] -> Search Int
choose [] _ no total = no total
choose (x : rest) yes no total = yes x (choose rest yes no) total

partitions :: Int -> Int
partitions = rounds (\i -> go 8 1 (70 + i `rem` 3) (\xs no total -> no $! foldl' mix total xs) id 0)
  where
    found a yes = yes a
    go :: Int -> Int -> Int -> Search [Int]
    go 0 _ total = if total == 0 then found [] else const id
    go parts least total =
      choose [least .. total] `andThen` \x -> go (parts - 1) x (total - x) `andThen` \xs -> found (x : xs)

data Term = Var !Int | Lam !Term | App !Term !Term | Num !Int | Inc !Term
data Value = Number !Int | Closure !Term [Value]
data Frame = Argument !Term [Value] | Function !Value | AddOne
data State = Eval !Term [Value] [Frame] | Give !Value [Frame] | Done !Int

item :: a -> [a] -> Int -> a
item missing [] !_ = missing
item missing (x : rest) i = if i == 0 then x else item missing rest (i - 1)

step :: State -> State
step (Eval (Var i) scope frames) = Give (item (Number 0) scope i) frames
step (Eval (Lam body) scope frames) = Give (Closure body scope) frames
step (Eval (App f a) scope frames) = Eval f scope (Argument a scope : frames)
step (Eval (Num n) _ frames) = Give (Number n) frames
step (Eval (Inc a) scope frames) = Eval a scope (AddOne : frames)
step (Give (Number n) []) = Done n
step (Give value (Argument a scope : rest)) = Eval a scope (Function value : rest)
step (Give value (Function (Closure body scope) : rest)) = Eval body (value : scope) rest
step (Give (Number n) (AddOne : rest)) = Give (Number (n + 1)) rest
step (Give _ _) = Done 0
step state@(Done _) = state

cek :: Int -> Int
cek = rounds (\i -> go (Eval (App (App (power i) (Lam (Inc (Var 0)))) (Num i)) [] []))
  where
    go (Done n) = n
    go state = go (step state)
    church n = Lam (Lam (iterate (App (Var 1)) (Var 0) !! n))
    power i = App (church 6) (church (7 + i `rem` 3))

data Fixed = Above !Int | Below !Int

gap :: Int -> Int -> Fixed
gap a b = if a < b then Below (b - a) else Above (a - b)

opposite :: Fixed -> Fixed
opposite (Above a) = Below a
opposite (Below a) = Above a

size :: Fixed -> Int
size (Above a) = a
size (Below a) = a

plus, times :: Fixed -> Fixed -> Fixed
plus (Above a) (Above b) = Above (a + b)
plus (Above a) (Below b) = gap a b
plus (Below a) (Above b) = gap b a
plus (Below a) (Below b) = Below (a + b)
times (Above a) (Above b) = Above (a * b `quot` 65536)
times (Above a) (Below b) = Below (a * b `quot` 65536)
times (Below a) (Above b) = Below (a * b `quot` 65536)
times (Below a) (Below b) = Above (a * b `quot` 65536)

escape :: Fixed -> Fixed -> Int -> Fixed -> Fixed -> Int
escape _ _ 0 !_ !_ = 0
escape cx cy turns x y
  | 262144 < size (plus xx yy) = turns
  | otherwise = escape cx cy (turns - 1) (plus (plus xx (opposite yy)) cx) (plus (plus xy xy) cy)
  where
    xx = times x x
    yy = times y y
    xy = times x y

mandelbrot :: Int -> Int
mandelbrot = rounds (\i -> foldl' mix i [pixel i row column | row <- [0 .. 99], column <- [0 .. 99]])
  where
    pixel shift row column = escape (gap (shift + column * 2000) 140000) (gap (row * 1400) 70000) 100 (Above 0) (Above 0)

data Heap a = Leaf | Fork !(Heap a) !a !(Heap a)

partition :: Ord a => a -> Heap a -> (Heap a, Heap a)
partition !_ Leaf = (Leaf, Leaf)
partition pivot heap@(Fork a x b)
  | x <= pivot = case b of
      Leaf -> (heap, Leaf)
      Fork c y d
        | y <= pivot -> case partition pivot d of (low, high) -> halves (Fork (Fork a x c) y low) high
        | otherwise -> case partition pivot c of (low, high) -> halves (Fork a x low) (Fork high y d)
  | otherwise = case a of
      Leaf -> (Leaf, heap)
      Fork c y d
        | y <= pivot -> case partition pivot d of (low, high) -> halves (Fork c y low) (Fork high x b)
        | otherwise -> case partition pivot c of (low, high) -> halves low (Fork high y (Fork d x b))
  where
    halves !low !high = (low, high)

splay :: Int -> Int
splay = rounds (\i -> foldl' mix 0 (inOrder (foldl' push Leaf (randoms 1000000 20000 i)) []))
  where
    push heap x = case partition x heap of (low, high) -> Fork low x high
    inOrder Leaf later = later
    inOrder (Fork a x b) later = inOrder a (x : inOrder b later)

run :: String -> Int -> Int
run "ackermann" = ackermann
run "tak" = tak
run "partitions" = partitions
run "cek" = cek
run "mandelbrot" = mandelbrot
run "splay" = splay
run name = error ("no program named " ++ name)

main :: IO ()
main = do
  [name, n] <- getArgs
  print (run name (read n))
