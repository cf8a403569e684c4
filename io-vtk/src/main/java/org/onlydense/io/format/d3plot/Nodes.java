package org.onlydense.io.format.d3plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Note;

/**
 * The nodes that count as particles: those of SPH particles, and those of elements that have mass.
 */
final class Nodes {
  /** LS-DYNA draws rigid walls with shells that are far lighter than this share of a real part. */
  private static final double WEIGHTLESS = 1e-12;

  /** The global values before those of the parts, and the values for each part before its mass. */
  private static final int GLOBALS = 6;

  private static final int BEFORE_MASS = 5;

  /** For each particle its node, and its SPH record or -1. */
  final int[] rows;

  final int[] records;

  final DataArray ids;
  final DataArray parts;

  /** The mass of each element; null if the file does not say. */
  final double @Nullable [] masses;

  /** Tells which elements have mass. */
  final IntPredicate solid;

  final boolean meshed;
  final List<Note> notes = new ArrayList<>();

  Nodes(Family family) {
    Geometry geometry = family.geometry;
    Mesh mesh = geometry.mesh;
    double[] partMasses = partMasses(geometry.control, family.states.get(0));
    double least = WEIGHTLESS * Arrays.stream(partMasses).max().orElse(0);
    solid = e -> !(least > 0) || partMasses[mesh.part(e) - 1] > least;
    int[] elements = mesh.elements(solid);
    int[] recordOf = new int[geometry.nodes];
    Arrays.fill(recordOf, -1);
    for (int i = 0; 2 * i < geometry.particles.length(); i++) {
      recordOf[(int) geometry.particles.getLong(2 * i) - 1] = i;
    }
    rows =
        IntStream.range(0, geometry.nodes)
            .filter(n -> recordOf[n] >= 0 || elements[n] >= 0)
            .toArray();
    records = IntStream.of(rows).map(node -> recordOf[node]).toArray();
    ids = geometry.nodeIds.select(rows).named("NodeID");
    IntUnaryOperator part =
        node ->
            recordOf[node] < 0
                ? mesh.part(elements[node])
                : (int) geometry.particles.getLong(2 * recordOf[node] + 1);
    parts =
        DataArray.of(
            "Material", 1, IntStream.of(rows).map(part).mapToLong(geometry::partId).toArray());
    meshed = IntStream.of(records).anyMatch(record -> record < 0);
    masses = meshed && least > 0 ? mesh.masses(partMasses, geometry.coordinates.load()) : null;

    String drawn = named(geometry, solid.negate());
    if (!drawn.isEmpty()) {
      notes.add(
          Note.ofLoss(
              "the elements of "
                  + drawn
                  + " are left out: they have no mass, like those that draw a rigid wall"));
    } else if (rows.length < geometry.nodes) {
      notes.add(
          Note.ofLoss(
              (geometry.nodes - rows.length) + " nodes are left out: they belong to no element"));
    }
    if (meshed) {
      notes.add(
          Note.ofLoss(
              "the mesh of "
                  + named(geometry, solid)
                  + " is read as its nodes, without the results of its elements"));
    }
    if (meshed && masses == null && geometry.particles.length() > 0) {
      notes.add(
          Note.of(
              "the file gives no mass for "
                  + named(geometry, solid)
                  + ", which so adds nothing to any mass, momentum or energy"));
    }
    Family.Place first = family.states.get(0);
    long start = first.start() + family.layout.nodeArrays.get(0).first();
    if (start + 3L * geometry.nodes <= first.words().size()
        && !Arrays.equals(
            geometry.coordinates.load().toDoubles(),
            first.words().reals(start, 3L * geometry.nodes).toDoubles())) {
      notes.add(Note.ofLoss("the positions of the nodes before the first state are left out"));
    }
    if (geometry.control.count(Control.NGLBV) > 0) {
      notes.add(Note.ofLoss("the global values, such as each part's energy, are left out"));
    }
  }

  /** Returns none if the states do not hold them. */
  private static double[] partMasses(Control control, Family.Place first) {
    long parts = control.parts();
    if (control.count(Control.NGLBV) < GLOBALS + (BEFORE_MASS + 1) * parts) {
      return new double[0];
    }
    double[] masses =
        first.words().reals(first.start() + 1 + GLOBALS + BEFORE_MASS * parts, parts).toDoubles();
    if (!Arrays.stream(masses).allMatch(mass -> mass >= 0 && Double.isFinite(mass))) {
      throw first.words().damaged("the masses of its parts are negative or not finite");
    }
    return masses;
  }

  /** Names the parts of some elements. */
  private static String named(Geometry geometry, IntPredicate elements) {
    List<String> ids =
        IntStream.range(0, geometry.mesh.size())
            .filter(elements)
            .map(geometry.mesh::part)
            .distinct()
            .mapToLong(geometry::partId)
            .sorted()
            .mapToObj(Long::toString)
            .toList();
    return ids.isEmpty()
        ? ""
        : (ids.size() == 1 ? "part " : "parts ")
            + String.join(", ", ids.subList(0, Math.min(8, ids.size())))
            + (ids.size() > 8 ? ", ..." : "");
  }
}
