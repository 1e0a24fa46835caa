;; One pass of a symmetric blur, sixteen channels at a time. gaussian-wasm.ts holds it compiled; after a change, run
;; `npx vitest run tests/renderer/gaussian.test.ts -u`.
(module
  (memory (export "memory") 1)

  ;; Writes $length bytes at $to, rounded up to 16. Each is the weighted mean of the bytes around its place in $from,
  ;; $step apart. The weights start at address 0, from the centre outwards; each fills eight 16-bit lanes, and together
  ;; with their mirror images they add up to 256, so a sum fits its lane.
  (func (export "blur") (param $from i32) (param $to i32) (param $length i32) (param $step i32) (param $radius i32)
    (local $end i32) (local $before i32) (local $after i32) (local $weightAt i32) (local $lastWeightAt i32)
    (local $low v128) (local $high v128) (local $weight v128) (local $a v128) (local $b v128)
    (local.set $end (i32.add (local.get $to) (local.get $length)))
    (local.set $lastWeightAt (i32.shl (local.get $radius) (i32.const 4)))
    (loop $blocks
      (local.set $a (v128.load (local.get $from)))
      (local.set $weight (v128.load (i32.const 0)))
      (local.set $low (i16x8.mul (i16x8.extend_low_i8x16_u (local.get $a)) (local.get $weight)))
      (local.set $high (i16x8.mul (i16x8.extend_high_i8x16_u (local.get $a)) (local.get $weight)))
      (local.set $before (local.get $from))
      (local.set $after (local.get $from))
      (local.set $weightAt (i32.const 0))
      (block $summed
        (loop $taps
          (br_if $summed (i32.eq (local.get $weightAt) (local.get $lastWeightAt)))
          (local.set $weight (v128.load (local.tee $weightAt (i32.add (local.get $weightAt) (i32.const 16)))))
          (local.set $a (v128.load (local.tee $before (i32.sub (local.get $before) (local.get $step)))))
          (local.set $b (v128.load (local.tee $after (i32.add (local.get $after) (local.get $step)))))
          (local.set $low (i16x8.add (local.get $low) (i16x8.mul (local.get $weight)
            (i16x8.add (i16x8.extend_low_i8x16_u (local.get $a)) (i16x8.extend_low_i8x16_u (local.get $b))))))
          (local.set $high (i16x8.add (local.get $high) (i16x8.mul (local.get $weight)
            (i16x8.add (i16x8.extend_high_i8x16_u (local.get $a)) (i16x8.extend_high_i8x16_u (local.get $b))))))
          (br $taps)))
      (v128.store (local.get $to) (i8x16.narrow_i16x8_u
        (i16x8.shr_u (i16x8.add (local.get $low) (i16x8.splat (i32.const 128))) (i32.const 8))
        (i16x8.shr_u (i16x8.add (local.get $high) (i16x8.splat (i32.const 128))) (i32.const 8))))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (br_if $blocks (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 16))) (local.get $end))))))
