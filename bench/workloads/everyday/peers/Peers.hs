-- The programs as a Haskell programmer would write them, with machine integers. Usage: Peers NAME N
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Control.Applicative ((<|>))
import Data.List (find, foldl', insertBy, intercalate, sortOn)
import qualified Data.Map.Strict as Map
import Data.Ord (comparing)
import System.Environment (getArgs)

mix :: Int -> Int -> Int
mix acc x = (acc * 31 + x) `rem` 2147483647

randoms :: Int -> Int -> Int -> [Int]
randoms _ 0 _ = []
randoms bound count seed = let !s = seed * 48271 `rem` 2147483647; !x = s `rem` bound in x : randoms bound (count - 1) s

rounds :: (Int -> Int) -> Int -> Int
rounds f n = foldl' mix 0 (map f [1 .. n])

table :: Int -> Int -> Int -> Int -> [[Int]]
table bound rows columns seed = [randoms bound columns (12345 + s * s) | s <- randoms 40000 rows seed]

matrix :: Int -> Int
matrix = rounds (\i -> let m = table 10007 60 60 i in foldl' mix 0 (concat (iterate (times m) m !! 5)))
  where
    times a b = let columns = foldr (zipWith (:)) (replicate 60 []) b in [map (dot row) columns | row <- a]
    dot xs ys = sum (zipWith (*) xs ys) `rem` 10007

life :: Int -> Int
life n = foldl' mix 0 (map sum (foldl' (\board _ -> force (step board)) (table 2 80 80 1) [1 .. n]))
  where
    force board = sum (map sum board) `seq` board
    around plus edge xs = zipWith plus (zipWith plus (edge : xs) xs) (drop 1 xs ++ [edge])
    fate :: Int -> Int -> Int
    fate cell crowd = if crowd == 3 || crowd == 4 && cell == 1 then 1 else 0
    step board = zipWith (zipWith fate) board (around (zipWith (+)) (replicate 80 0) (map (around (+) 0) board))

sat :: Int -> Int
sat = rounds (maybe 0 (foldl' mix 1) . solve . table 80 170 3)
  where
    other l = if even l then l + 1 else l - 1
    assume l = map (filter (/= other l)) . filter (notElem l)
    isUnit [_] = True
    isUnit _ = False
    solve :: [[Int]] -> Maybe [Int]
    solve clauses
      | any null clauses = Nothing
      | Just (l : _) <- find isUnit clauses = try l
      | (l : _) : _ <- clauses = try l <|> try (other l)
      | otherwise = Just []
      where try l = (l :) <$> solve (assume l clauses)

data Regex a = Never | Blank | Symbol (a -> Bool) | Or !(Regex a) !(Regex a) | Then !(Regex a) !(Regex a) | Star !(Regex a)

regex :: Int -> Int
regex = rounds (fromEnum . nullable . foldl' derive wanted . randoms 3 10000)
  where
    some = Symbol (const True)
    wanted = Then (Star some) (Then (Symbol (== 0)) (foldr Then (Or (Symbol (== 1)) (Symbol (== 2))) (replicate 6 some)))
    alt Never b = b
    alt a Never = a
    alt a b = Or a b
    cat Never _ = Never
    cat Blank b = b
    cat a b = Then a b
    nullable r = case r of
      Blank -> True
      Star _ -> True
      Or a b -> nullable a || nullable b
      Then a b -> nullable a && nullable b
      _ -> False
    derive r c = case r of
      Symbol test -> if test c then Blank else Never
      Or a b -> alt (derive a c) (derive b c)
      Then a b -> let first = cat (derive a c) b in if nullable a then alt first (derive b c) else first
      Star a -> cat (derive a c) r
      _ -> Never

type Parser a = [Int] -> Maybe (a, [Int])

parser :: Int -> Int
parser = rounds (maybe 0 fst . expression . write 6)
  where
    give :: a -> Parser a
    give a text = Just (a, text)
    with :: Parser a -> (a -> Parser b) -> Parser b
    with p f text = p text >>= uncurry f
    choice :: Parser a -> Parser a -> Parser a
    choice p q text = p text <|> q text
    satisfy test (c : rest) | test c = Just (c, rest)
    satisfy _ _ = Nothing
    many :: Parser a -> Parser [a]
    many p = go where go = choice (with p (\x -> with go (give . (x :)))) (give [])
    chain p separator f = with p (\x -> with (many (with separator (const p))) (\xs -> give $! foldl' f x xs))
    number = chain (with (satisfy (\c -> 48 <= c && c <= 57)) (\c -> give (c - 48))) (give 0) (\n d -> 10 * n + d)
    group = with (satisfy (== 40)) (\_ -> with expression (\x -> with (satisfy (== 41)) (\_ -> give x)))
    expression :: Parser Int
    expression = chain (chain (choice number group) (satisfy (== 42)) (\a b -> a * b `rem` 1000003)) (satisfy (== 43)) (+)
    write :: Int -> Int -> [Int]
    write 0 seed = map (+ 48) (randoms 10 3 seed)
    write k seed = [40] ++ intercalate [if even seed then 43 else 42] (map (write (k - 1)) (randoms 1000003 4 (seed + 1))) ++ [41]

data Tree a = Leaf a | Fork (Tree a) (Tree a)

huffman :: Int -> Int
huffman = rounds trip
  where
    build [(_, tree)] = tree
    build ((v, a) : (w, b) : rest) = build (insertBy (comparing fst) (v + w, Fork a b) rest)
    build [] = Leaf 0
    codes (Leaf c) path = Map.insert c (reverse path)
    codes (Fork a b) path = codes b (True : path) . codes a (False : path)
    decode root (bit : rest) (Fork a b) = case if bit then b else a of
      Leaf c -> c : decode root rest root
      next -> decode root rest next
    decode _ _ _ = []
    trip i = foldl' mix (length bits) (decode tree bits tree)
      where
        text = zipWith min (randoms 200 20000 i) (randoms 200 20000 (i + 1000))
        counts = foldl' (\known c -> Map.insertWith (+) c (1 :: Int) known) Map.empty text
        tree = build (sortOn fst [(n, Leaf c) | (c, n) <- Map.toList counts])
        book = codes tree [] Map.empty
        bits = concatMap (book Map.!) text

main :: IO ()
main = do
  [name, n] <- getArgs
  let programs = [("matrix", matrix), ("life", life), ("sat", sat), ("regex", regex), ("parser", parser), ("huffman", huffman)]
  maybe (error ("no program named " ++ name)) (\program -> print (program (read n))) (lookup name programs)
