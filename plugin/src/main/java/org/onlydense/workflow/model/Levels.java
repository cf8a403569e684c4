package org.onlydense.workflow.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.measure.Lattice;
import org.onlydense.workflow.text.NumberText;

/**
 * The particle spacings of a model's runs.
 *
 * @param parameter the study's name for the spacing, if its designs have a column for that
 * @param all the finest first; none if an old model does not show its spacing
 */
public record Levels(@Nullable String parameter, int dimensions, List<Level> all) {
  private static final String KEY = "levels";

  /** A spacing that is typed is a level's if it is within this share of it. */
  private static final double NEAR = 0.045;

  /** A common shape of this many particles may have been thinned. */
  private static final int THINNED = 90_000;

  /**
   * One level.
   *
   * @param least the finest of its runs, which is less if the spacing follows a size
   * @param value what the study's parameter is there
   * @param bodies those of its first run
   */
  public record Level(double spacing, double least, double value, int runs, List<Part> bodies) {}

  /** A body's spacing, and the particles across its thinnest direction. */
  public record Part(String body, double spacing, double across) {
    /** Leaves out bodies that are a point. {@code numbers} has the N of bodyN for each label. */
    public static List<Part> of(Body particles, int[] numbers) {
      Map<Integer, Lattice> lattices = lattices(particles);
      int most = Levels.dimensions(lattices.values());
      List<Part> parts = new ArrayList<>();
      lattices.forEach(
          (label, lattice) ->
              parts.add(
                  new Part(
                      "body" + numbers[label],
                      rounded(lattice.spacing(), 3),
                      lattice.dimensions() < most ? 1 : Math.round(10 * lattice.across()) / 10.0)));
      return parts;
    }

    public static String text(List<Part> parts) {
      return parts.stream()
          .limit(MOST_SHOWN)
          .map(
              part ->
                  "%s %s (%s across)"
                      .formatted(
                          part.body, NumberText.brief(part.spacing), NumberText.brief(part.across)))
          .collect(Collectors.joining(", ", "", parts.size() > MOST_SHOWN ? ", and more" : ""));
    }
  }

  private static final int MOST_SHOWN = 6;

  private static double rounded(double value, int digits) {
    return Double.parseDouble(NumberText.rounded(value, digits));
  }

  /** Returns the lattice of each label that is more than a point. */
  public static Map<Integer, Lattice> lattices(Body body) {
    Map<Integer, Lattice> lattices = new TreeMap<>();
    IntStream.range(0, body.size())
        .map(body::label)
        .distinct()
        .forEach(label -> lattices.put(label, Lattice.of(body, label)));
    lattices.values().removeIf(lattice -> lattice.dimensions() == 0);
    return lattices;
  }

  public static int dimensions(Collection<Lattice> lattices) {
    return lattices.stream().mapToInt(Lattice::dimensions).max().orElse(0);
  }

  static Optional<Levels> stored(Model model) {
    Attachments stored = Attachments.of(model);
    return stored.has(KEY) ? Optional.of(stored.get(KEY, Levels.class)) : Optional.empty();
  }

  /** Returns a study's levels, or else reads the one level from the model's own particles. */
  public static Levels of(Model model) {
    return stored(model)
        .orElseGet(
            () -> {
              Body body = model.body();
              boolean thinned =
                  body.size() > THINNED && Study.of(model).filter(Study::isMorphed).isPresent();
              List<Part> parts =
                  thinned || !Fields.of(model.fields()).moves()
                      ? List.of()
                      : Part.of(body, StoredParticles.of(model).bodies().numbers());
              return new Levels(
                  null,
                  3,
                  parts.stream().mapToDouble(Part::spacing).min().stream()
                      .mapToObj(
                          spacing ->
                              new Level(spacing, spacing, spacing, model.runs().size(), parts))
                      .toList());
            });
  }

  public void attachTo(Model model) {
    Attachments.of(model).put(KEY, this);
  }

  public double[] spacings() {
    return all.stream().mapToDouble(Level::spacing).toArray();
  }

  public double finest() {
    return all.get(0).spacing;
  }

  /** Returns the spacing of the level that is meant, or else the same one. */
  public double snapped(double spacing) {
    return all.stream()
        .map(Level::spacing)
        .filter(own -> Math.abs(spacing / own - 1) < NEAR)
        .min(Comparator.comparingDouble(own -> Math.abs(spacing - own)))
        .orElse(spacing);
  }

  /** Returns the spacing at a value of the study's parameter. */
  public double spacing(double value) {
    return snapped(convert(value, Level::value, Level::spacing));
  }

  /** Returns the value of the study's parameter at a spacing. */
  public double value(double spacing) {
    return convert(spacing, Level::spacing, Level::value);
  }

  /**
   * By the power law through the two nearest levels, which is exact for another unit and for a
   * count of particles.
   */
  private double convert(double given, ToDoubleFunction<Level> from, ToDoubleFunction<Level> to) {
    List<Level> near =
        all.stream()
            .sorted(
                Comparator.comparingDouble(level -> Math.abs(from.applyAsDouble(level) - given)))
            .toList();
    double[] x = near.stream().mapToDouble(from).toArray();
    double[] y = near.stream().mapToDouble(to).toArray();
    if (given == x[0]) {
      return y[0];
    }
    double power = x.length < 2 ? 1 : Math.log(y[1] / y[0]) / Math.log(x[1] / x[0]);
    double scaled = y[0] * Math.pow(given / x[0], power);
    return rounded(
        x.length < 2 || (Double.isFinite(scaled) && power != 0 && Double.isFinite(power))
            ? scaled
            : y[0] + (given - x[0]) * (y[1] - y[0]) / (x[1] - x[0]),
        3);
  }
}
