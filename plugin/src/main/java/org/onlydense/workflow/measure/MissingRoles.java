package org.onlydense.workflow.measure;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.model.InputRoles.Lack;

/**
 * What is unknown for want of a mass or a time.
 *
 * @param differenced whether any velocity is a difference between frames
 */
record MissingRoles(Set<Lack> lacks, boolean differenced, Quantities found) implements Unknowns {
  private static final Pattern BY_MASS =
      Pattern.compile(
          "(largest\\.|loose\\.)?mass|[a-z]+(Mass|Momentum|Energy)|momentum(\\.[xyz])?|peak");
  private static final Pattern BY_TIME =
      Pattern.compile(
          "(largest\\.|fastest\\.)?speed|[a-z]+(Speed|Momentum|Energy)|(momentum|velocity)(\\.[xyz])?|momentum|peak");
  private static final Pattern MEAN = Pattern.compile("speed|(velocity|centre)\\.[xyz]");

  /** Bodies this alike have much the same mean under any masses. */
  private static final double ALIKE = 0.1;

  private static final String NO_MASS =
      "no array is known to hold the mass; name one, or give a number, with --mass";

  @Override
  public Optional<String> reason(Quantity quantity, int time) {
    String what = quantity.what();
    boolean weighs = BY_MASS.matcher(what).matches() || quantity.isOf(Kind.LOAD);
    boolean mean = quantity.isOf(Kind.TOTAL) && MEAN.matcher(what).matches();
    if (lacks.contains(Lack.TIME) && differenced && BY_TIME.matcher(what).matches()) {
      return Optional.of("the files give no times; set the time between frames with --dt");
    }
    if (lacks.contains(Lack.MASS)
        && (weighs
            || (mean && bodiesDiffer(what.startsWith("centre") ? "centre" : "velocity", time)))) {
      return Optional.of(NO_MASS);
    }
    if (lacks.contains(Lack.SOME_MASSES) && (weighs || mean)) {
      // A fixed wall without masses is no part of the totals.
      return found.owners(Kind.BODY).stream()
          .filter(body -> at(body, "mass", time) == 0 && at(body, "particles", time) > 0)
          .filter(
              body ->
                  (quantity.isOf(Kind.BODY) && !quantity.isOutcome())
                      ? body.equals(quantity.owner())
                      : at(body, "speed", time) > 0)
          .findFirst()
          .map(
              body ->
                  "the files give no mass for " + body + "; name its array too, as in --mass A,B");
    }
    return Optional.empty();
  }

  private double at(Owner owner, String what, int time) {
    return found.series(new Quantity(owner, what))[time];
  }

  private double[] vector(Owner owner, String what, int time) {
    return Stream.of(".x", ".y", ".z").mapToDouble(axis -> at(owner, what + axis, time)).toArray();
  }

  private boolean bodiesDiffer(String what, int time) {
    double[] whole = vector(Owner.TOTAL, what, time);
    double size = Vectors.norm(what.equals("centre") ? vector(Owner.TOTAL, "extent", time) : whole);
    return found.owners(Kind.BODY).stream()
        .anyMatch(
            body ->
                Vectors.norm(Vectors.plus(vector(body, what, time), -1, whole)) > ALIKE / 2 * size);
  }
}
