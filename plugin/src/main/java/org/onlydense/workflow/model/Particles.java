package org.onlydense.workflow.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.Bodies;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.Masses;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;

/** The points that frames are written on, with what the input says about them. */
public final class Particles {

  private final Body body;
  private final Supplier<List<DataArray>> constants;
  private final long @Nullable [] ids;
  private final int @Nullable [] grid;
  private final Names names;
  private final Normalization normalization;
  private @Nullable OutputPoints output;

  private @Nullable Bodies bodies;

  /**
   * What the input calls the arrays that have a meaning, their components, and its bodies; and how
   * it joins the points.
   */
  private record Names(
      @Nullable String mass,
      @Nullable String displacement,
      List<String> bodies,
      ArrayLabels labels,
      Connectivity cells) {}

  private Particles(
      Body body,
      Supplier<List<DataArray>> constants,
      long @Nullable [] ids,
      int @Nullable [] grid,
      Names names,
      Normalization normalization) {
    Attachments.require(
        grid == null || (grid.length == 3 && (long) grid[0] * grid[1] * grid[2] == body.size()),
        "grid");
    this.constants = constants;
    this.ids = ids;
    this.grid = grid;
    this.names = names;
    this.normalization = normalization;
    this.body =
        body.masses().length > 0
            ? body
            : constant(names.mass)
                .map(DataArray::toDoubles)
                .filter(masses -> masses.length == body.size() && areMasses(masses))
                .map(body::withMasses)
                .orElse(body);
  }

  /** Describes points that come from no run; see the accessors for the arguments. */
  public Particles(
      Body body,
      List<DataArray> constants,
      long @Nullable [] ids,
      @Nullable String massName,
      int @Nullable [] grid,
      @Nullable String displacementName) {
    this(
        body,
        () -> constants,
        ids,
        grid,
        new Names(massName, displacementName, List.of(), ArrayLabels.NONE, Connectivity.NONE),
        Normalization.NONE);
  }

  private static boolean areMasses(double[] values) {
    return Arrays.stream(values).allMatch(m -> m >= 0 && Double.isFinite(m))
        && Arrays.stream(values).anyMatch(m -> m > 0);
  }

  /** Returns the particles of a run, with its box and no offsets. */
  public static Particles of(ParticleRun run) {
    return of(run, List.of());
  }

  /** Returns the particles of a run whose fields are to be fitted. */
  public static Particles of(ParticleRun run, List<Field> fields) {

    Body body = Body.of(run.reference(), run.bodies());
    Optional<DataArray> masses = run.masses().map(Masses::start);
    // A mass that is no field is kept as it starts, also if it then drifts.
    Optional<DataArray> kept =
        masses.filter(
            array -> fields.stream().noneMatch(field -> field.name().equals(array.name())));
    return new Particles(
        masses
            .map(DataArray::toDoubles)
            .filter(Particles::areMasses)
            .map(body::withMasses)
            .orElse(body),
        () -> Stream.concat(run.constants().stream(), kept.stream()).distinct().toList(),
        run.ids(),
        run.gridDimensions(),
        new Names(
            run.massName(),
            run.displacementName(),
            run.bodyNames(),
            run.labels(),
            Connectivity.NONE),
        Normalization.of(run, fields));
  }

  /** Returns these particles with other normalization. */
  public Particles with(Normalization other) {
    return new Particles(body, constants, ids, grid, names, other);
  }

  /**
   * Returns these particles ready for a model's values: with its offsets and names of components,
   * and with its box unless they have their own.
   */
  public Particles normalizedLike(Model model) {
    Normalization fitted = Normalization.of(model);
    return withLabels(
            new ArrayLabels(names.labels.id(), StoredParticles.labels(model).components()))
        .with(
            new Normalization(
                normalization.box().isPeriodic() ? normalization.box() : fitted.box(),
                fitted.offsets()));
  }

  /** Returns the reference positions, with the masses if the input has them. */
  public Body body() {
    return body;
  }

  /**
   * Returns the ids and the other arrays that never change. Reading a large run can show that one
   * does.
   */
  public List<DataArray> constants() {
    return constants.get();
  }

  public long @Nullable [] ids() {
    return ids;
  }

  public @Nullable String massName() {
    return names.mass;
  }

  /** Returns the dimensions, if the points are a structured grid. */
  public int @Nullable [] grid() {
    return grid;
  }

  /** Returns the input's own array for the motion, if that was read and not its points. */
  public @Nullable String displacementName() {
    return names.displacement;
  }

  /**
   * Returns the bodies. They are the parts of {@link #body}, or finer in a model of an earlier
   * release.
   */
  public synchronized Bodies bodies() {
    if (bodies == null) {
      bodies =
          Bodies.of(
              IntStream.range(0, body.size()).map(body::label).toArray(),
              names.bodies,
              constants());
    }
    return bodies;
  }

  /** Returns what the files call each part of the body; empty strings where they do not say. */
  public List<String> bodyNames() {
    List<String> found = bodies().names();
    return found.size() == body.parts() ? found : Collections.nCopies(body.parts(), "");
  }

  public Particles withBodyNames(List<String> bodies) {
    return new Particles(
        body,
        constants,
        ids,
        grid,
        new Names(names.mass, names.displacement, List.copyOf(bodies), names.labels, names.cells),
        normalization);
  }

  public ArrayLabels labels() {
    return names.labels;
  }

  public Particles withLabels(ArrayLabels labels) {
    return new Particles(
        body,
        constants,
        ids,
        grid,
        new Names(names.mass, names.displacement, names.bodies, labels, names.cells),
        normalization);
  }

  /** Returns the cells that written frames have; none for particles or a grid. */
  public Connectivity cells() {
    return names.cells;
  }

  public Particles withCells(Connectivity cells) {
    return new Particles(
        body,
        constants,
        ids,
        grid,
        new Names(names.mass, names.displacement, names.bodies, names.labels, cells),
        normalization);
  }

  public Normalization normalization() {
    return normalization;
  }

  /** Returns what every written frame of these particles shares. */
  public synchronized OutputPoints output() {
    if (output == null) {
      output = new OutputPoints(this);
    }
    return output;
  }

  List<String> statedBodyNames() {
    return names.bodies;
  }

  public Optional<DataArray> constant(@Nullable String name) {
    return constants().stream().filter(array -> array.name().equals(name)).findFirst();
  }
}
