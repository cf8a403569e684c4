package org.onlydense.workflow.measure;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.onlydense.rom.limit.Boundary;

/**
 * What some shots say of the designs that fail.
 *
 * @param chance gives the probability that a design fails
 * @param leftOut gives it for one of the boundary's shots, from the others
 * @param regressed whether those come from the size of a quantity, which can show a limit that no
 *     shot has crossed
 */
public record Failure(
    Boundary boundary,
    ToDoubleFunction<double[]> chance,
    IntToDoubleFunction leftOut,
    boolean regressed) {
  public static Failure of(Boundary boundary) {
    return new Failure(boundary, boundary::chance, boundary::leftOutChance, false);
  }
}
