package org.onlydense.plugin.measure;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.onlydense.rom.limit.Boundary;

/**
 * What some shots say of the designs that fail.
 *
 * @param chance gives the probability that a design fails
 * @param leftOut gives it for one of the boundary's shots, from the others
 * @param warnings reasons to trust it less
 */
public record Failure(
    Boundary boundary,
    ToDoubleFunction<double[]> chance,
    IntToDoubleFunction leftOut,
    List<String> warnings) {
  public static Failure of(Boundary boundary, List<String> warnings) {
    return new Failure(boundary, boundary::chance, boundary::leftOutChance, warnings);
  }
}
