package org.onlydense.io.arrays;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.Masses;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Role;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.RoleLog;
import org.onlydense.io.state.RunOverview;

/**
 * Finds the mass: an array that is named like it, is not negative and stays with its particle; or
 * else density times volume. Bodies may each have their own array.
 */
public final class MassChoice {
  private static final double NEARLY = 0.01;
  private static final Pattern MASS_LIKE =
      Pattern.compile(
          "(?!.*(scal|frac|flux|flow|rate|ratio|added|cent|dens|less|change|loss|grad|number|error)).*mass.*");

  private final RunOverview run;
  private final ConstantArrays constants;
  private final RoleLog log;
  private final List<String> rejected = new ArrayList<>();

  /**
   * An array, or a product, as each particle starts and in the last frame; NaN there for one that
   * has gone.
   */
  private record Values(String name, double[] start, double[] end) {
    boolean isPositive() {
      return Arrays.stream(start).allMatch(m -> m >= 0 && Double.isFinite(m))
          && Arrays.stream(start).anyMatch(m -> m > 0);
    }

    long changed() {
      return IntStream.range(0, start.length)
          .filter(i -> Math.abs(end[i] - start[i]) > NEARLY * start[i])
          .count();
    }

    /** Matter may wear away, or pass between particles. */
    boolean isConserved() {
      int[] stay = IntStream.range(0, start.length).filter(i -> !Double.isNaN(end[i])).toArray();
      double before = IntStream.of(stay).mapToDouble(i -> start[i]).sum();
      return IntStream.of(stay).allMatch(i -> end[i] >= 0)
          && (IntStream.of(stay).allMatch(i -> end[i] <= (1 + NEARLY) * start[i])
              || Math.abs(IntStream.of(stay).mapToDouble(i -> end[i]).sum() - before)
                  <= 1e-4 * before);
    }

    boolean isApartFrom(Values other) {
      return IntStream.range(0, start.length).allMatch(i -> start[i] == 0 || other.start[i] == 0);
    }

    boolean isLike(Values other) {
      return IntStream.range(0, start.length)
          .allMatch(i -> Math.abs(start[i] - other.start[i]) <= NEARLY * start[i]);
    }

    Values with(Values other, String sign, DoubleBinaryOperator operation) {
      return new Values(
          name + sign + other.name,
          IntStream.range(0, start.length)
              .mapToDouble(i -> operation.applyAsDouble(start[i], other.start[i]))
              .toArray(),
          IntStream.range(0, start.length)
              .mapToDouble(i -> operation.applyAsDouble(end[i], other.end[i]))
              .toArray());
    }

    /** Tells whether the two are within a factor for most particles that have both. */
    boolean isNear(Values other, double factor) {
      return IntStream.range(0, start.length)
              .filter(i -> start[i] > 0 && other.start[i] > 0)
              .map(i -> Math.abs(Math.log(start[i] / other.start[i])) <= Math.log(factor) ? 1 : 0)
              .average()
              .orElse(1)
          > 0.5;
    }

    Values times(Values other) {
      return with(other, " times ", (a, b) -> a * b);
    }

    Values plus(Values other) {
      return with(other, " + ", Double::sum);
    }
  }

  public MassChoice(RunOverview run, ConstantArrays constants, RoleLog log) {
    this.run = run;
    this.constants = constants;
    this.log = log;
  }

  /** Returns the arrays whose starting values may be needed. */
  public static List<String> candidates(FrameData first, @Nullable String given) {
    if (given != null) {
      return ArrayRoles.split(first, given);
    }
    boolean product = !densities(first).isEmpty() && !volumes(first).isEmpty();
    return Stream.concat(
            Stream.concat(named(first).stream(), counts(first).stream()),
            product
                ? Stream.concat(densities(first).stream(), volumes(first).stream())
                : Stream.empty())
        .toList();
  }

  private static List<String> named(FrameData first) {
    return ArrayLookup.withLookalikes(first, ArrayNames.MASS, MASS_LIKE, ArrayLookup::isScalar);
  }

  private static List<String> densities(FrameData first) {
    return scalars(first, "density", MassNames::isDensity);
  }

  private static List<String> volumes(FrameData first) {
    return scalars(first, "volume", MassNames::isVolume);
  }

  private static List<String> scalars(FrameData first, String usual, Predicate<String> named) {
    return ArrayLookup.all(first, ArrayLookup::isScalar).stream()
        .filter(named)
        .sorted(Comparator.comparing(name -> !ArrayNames.plain(name).equals(usual)))
        .toList();
  }

  private static List<String> counts(FrameData first) {
    return ArrayLookup.find(first, MassNames.COUNT, ArrayLookup::isScalar);
  }

  public Optional<Masses> choose(@Nullable String given) {
    if (given != null) {
      log.put(Role.MASS, "as --mass says");
      return given.equals(ReadOptions.NONE) ? Optional.empty() : Optional.of(masses(stated(given)));
    }
    List<Values> named =
        named(run.first()).stream()
            .flatMap(name -> values(name).stream())
            .filter(each -> passes(each, each.isPositive(), "is not positive"))
            .toList();
    List<Values> products = products();
    Optional<Values> found = ofParcels(named, products);
    if (found.isEmpty() && !rejected.isEmpty() && run.moves()) {
      log.note(
          Role.MASS,
          "no array is taken as the mass: "
              + String.join("; ", rejected)
              + ". Name it with --mass");
    } else {
      log.put(
          Role.MASS,
          found
              .map(
                  each ->
                      each.name
                          + (run.series().size() == 1
                              ? " is positive"
                              : each.changed() == 0
                                  ? " is positive, and stays with each particle"
                                  : " is positive, and changes for "
                                      + each.changed()
                                      + " particles"))
              .orElse(
                  "no array is named like it, nor like a density and a volume; name it with --mass"));
    }
    return found.map(each -> masses(each));
  }

  /** A parcel weighs as much as all the particles that it stands for. */
  private Optional<Values> ofParcels(List<Values> named, List<Values> products) {
    Values count =
        counts(run.first()).stream()
            .flatMap(name -> values(name).stream())
            .filter(each -> each.isPositive() && Arrays.stream(each.start).anyMatch(n -> n != 1))
            .findFirst()
            .orElse(null);
    if (count == null) {
      return ofParticles(named, products);
    }
    return named.stream()
        .filter(
            each ->
                Stream.concat(named.stream(), products.stream())
                    .anyMatch(one -> !one.name.equals(each.name) && one.times(count).isLike(each)))
        .findFirst()
        .or(
            () ->
                ofParticles(named, products)
                    .map(each -> each.times(count))
                    .filter(each -> passes(each, each.changed() == 0, "changes")));
  }

  private Optional<Values> ofParticles(List<Values> all, List<Values> products) {
    List<Values> named =
        all.stream()
            .filter(
                each ->
                    passes(
                        each,
                        isMeant(each, all, products),
                        "may be no particle's mass, and nothing confirms it"))
            .toList();
    List<Values> steady =
        named.stream()
            .filter(
                each ->
                    passes(
                        each,
                        2 * each.changed() <= each.start.length
                            && (each.changed() == 0 || isUsual(each) || each.isConserved()),
                        "changes"))
            .toList();
    if (steady.isEmpty()) {
      return (products.isEmpty() ? Optional.<Values>empty() : sum(products))
          .or(() -> named.stream().filter(each -> isUsual(each) && each.isConserved()).findFirst());
    }
    Values best = steady.get(0);
    Optional<Values> later =
        all.stream()
            .filter(
                each -> MassNames.isInitial(best.name) && each.changed() > 0 && each.isLike(best))
            .findFirst();
    if (later.isPresent()) {
      return later.filter(
          each ->
              passes(
                  best,
                  MassNames.isMass(each.name) && each.isConserved(),
                  "is only what '" + each.name + "' starts as"));
    }
    // A density that is summed over neighbors is far too low at a surface.
    return sum(steady)
        .filter(
            mass ->
                passes(
                    mass,
                    products.isEmpty()
                        || products.stream().anyMatch(product -> mass.isNear(product, 2)),
                    "differs from density times volume"));
  }

  /** A name with an unknown word needs evidence: the product, or other bodies' arrays like it. */
  private boolean isMeant(Values values, List<Values> named, List<Values> products) {
    if (products.stream()
        .anyMatch(each -> !values.isApartFrom(each) && values.isNear(each, 1.05))) {
      return true;
    }
    boolean otherRole =
        !products.isEmpty()
            && (run.first().array(values.name).type().isInteger()
                || densities(run.first()).stream()
                    .flatMap(name -> constants.atStart(name).stream())
                    .anyMatch(density -> Arrays.equals(density.toDoubles(), values.start)));
    return !otherRole
        && (MassNames.isMass(values.name) || named.stream().anyMatch(values::isApartFrom));
  }

  private static boolean isUsual(Values values) {
    return ArrayNames.MASS.contains(ArrayNames.plain(values.name));
  }

  private boolean passes(Values values, boolean test, String fault) {
    if (!test) {
      rejected.add("'" + values.name + "' " + fault);
    }
    return test;
  }

  /** Of arrays that differ for the same particles, only a usual name says which is the mass. */
  private Optional<Values> sum(List<Values> arrays) {
    Values sum = arrays.get(0);
    for (Values other : arrays.subList(1, arrays.size())) {
      if (sum.isApartFrom(other)) {
        String unit = ArrayNames.unit(arrays.get(0).name);
        String its = ArrayNames.unit(other.name);
        if (!passes(
            other,
            unit.isEmpty() || its.isEmpty() || unit.equals(its),
            "has another unit than '" + sum.name + "'")) {
          return Optional.empty();
        }
        sum = sum.plus(other);
      } else if (!passes(
          other, isUsual(arrays.get(0)) || sum.isLike(other), "differs from '" + sum.name + "'")) {
        return Optional.empty();
      }
    }
    return Optional.of(sum);
  }

  private List<Values> products() {
    List<Values> products = new ArrayList<>();
    for (String density : densities(run.first())) {
      for (String volume : volumes(run.first())) {
        values(density)
            .flatMap(one -> values(volume).map(one::times))
            .filter(
                each ->
                    passes(
                        each,
                        each.isPositive() && each.changed() == 0,
                        "is not a constant above 0"))
            .ifPresent(products::add);
      }
    }
    return products;
  }

  private Values stated(String given) {
    FrameData first = run.first();
    Values sum;
    if (!first.arrays().containsKey(given) && given.matches(Numbers.DECIMAL)) {
      double[] equal = new double[run.reader().size()];
      Arrays.fill(equal, Double.parseDouble(given));
      sum = new Values("", equal, equal);
    } else {
      sum =
          ArrayRoles.split(first, given).stream()
              .map(
                  name ->
                      Optional.of(first.array(name))
                          .filter(ArrayLookup::isScalar)
                          .flatMap(array -> values(name))
                          .orElseThrow(
                              () ->
                                  new InputException(
                                      first.file(),
                                      "array '"
                                          + name
                                          + "' is no mass: it must be one number for each particle, with no other role")))
              .reduce(Values::plus)
              .orElseThrow();
    }
    if (!sum.isPositive()) {
      throw new InputException(
          first.file(), "--mass " + given + " gives masses that are negative, not finite or all 0");
    }
    return sum;
  }

  /** Reads the last frame, unless the array is known to be constant. */
  private Optional<Values> values(String name) {
    return constants
        .atStart(name)
        .map(DataArray::toDoubles)
        .map(
            start -> {
              if (run.series().size() == 1
                  || constants.list().stream().anyMatch(array -> array.name().equals(name))) {
                return new Values(name, start, start);
              }
              try {
                ParticleState last =
                    run.reader().read(run.series(), run.series().size() - 1, List.of(name));
                float[] end = last.field(name);
                return new Values(
                    name,
                    start,
                    IntStream.range(0, start.length)
                        .mapToDouble(i -> last.absent().get(i) ? Double.NaN : end[i])
                        .toArray());
              } catch (InputException reportedByScan) {
                return new Values(name, start, start);
              }
            });
  }

  private Masses masses(Values values) {
    FrameData first = run.first();
    String name = "mass";
    while (first.arrays().containsKey(name)) {
      name += "_";
    }
    Optional<DataArray> own = constants.atStart(values.name);
    if (own.isEmpty() && values.changed() > 0) {
      throw new InputException(
          first.file(),
          "the mass " + values.name + " changes, which only one array may; name that with --mass");
    }
    List<String> parts = List.of(values.name.split(" \\+ | times ", -1));
    boolean complete =
        values.name.isEmpty()
            || first.pieces().stream()
                .allMatch(
                    piece ->
                        piece.block().array(values.name).isPresent()
                            || parts.stream()
                                .anyMatch(part -> piece.block().array(part).isPresent()));
    return new Masses(
        own.orElse(DataArray.of(name, 1, values.start)), values.changed() == 0, complete);
  }
}
