package org.onlydense.io.format.d3plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;

/**
 * The sections between the control words and the states: nodes, elements, their numbers and the SPH
 * list.
 */
final class Geometry {
  /** The SPH variables in the order of their flags, which give their widths. */
  private static final List<String> VARIABLES =
      List.of(
          "InfluenceRadius",
          "Pressure",
          "Stress",
          "EffPlastStrn",
          "Density",
          "InternalEnergy",
          "NumberOfNeighbors",
          "Strain",
          StateLayout.MASS,
          "History");

  private static final int TITLE_BYTES = 72;
  private static final int KEYWORD_BYTES = 80;

  /** A variable in the record of an SPH particle, whose first word is the particle's part. */
  record Variable(String name, int first, int width) {}

  final Control control;
  final int nodes;
  final List<Variable> variables = new ArrayList<>();
  final LazyArray coordinates;
  final Mesh mesh;

  /** Shells of rigid parts have no results in a state. */
  final long rigidShells;

  final DataArray nodeIds;

  /** For each SPH particle, its node and its part, both counted from 1. */
  final DataArray particles;

  private final Words words;
  private @Nullable DataArray partIds;
  private final boolean marked;
  private long at;

  Geometry(Control control) {
    this.control = control;
    words = control.words;
    nodes = Limits.points(words.path(), control.count(Control.NUMNP));
    at = control.length();
    rigidShells = control.count(Control.NDIM) == 5 ? materialTypes() : 0;
    if (control.count(Control.NMSPH) > 0) {
      readFlags();
    }
    coordinates = words.array("Points", at, nodes, 3);
    at += 3L * nodes;
    DataArray solids = take(9L * control.count(Control.NEL8));
    DataArray thickShells = take(9L * control.count(Control.NELT));
    DataArray beams = take(6L * control.count(Control.NEL2));
    DataArray shells = take(5L * control.count(Control.NEL4));
    mesh = new Mesh(control, solids, thickShells, shells, beams);
    nodeIds = numbering();
    particles = take(2L * control.count(Control.NMSPH));
    for (int i = 0; i < particles.length(); i++) {
      if (particles.getLong(i) < 1
          || particles.getLong(i) > (i % 2 == 0 ? nodes : control.parts())) {
        throw words.damaged(
            "SPH particle " + (i / 2 + 1) + " names a node or part that is not there");
      }
    }
    marked = words.isMark(at);
    skipTitles();
  }

  private DataArray take(long count) {
    DataArray found = words.integers(at, count);
    at += count;
    return found;
  }

  private long takeCount(long most, String what) {
    long count = take(1).getLong(0);
    if (count < 0 || count > most) {
      throw words.damaged("it announces " + count + " " + what);
    }
    return count;
  }

  private long materialTypes() {
    long rigid = takeCount(control.count(Control.NEL4), "rigid shells");
    take(takeCount(words.size(), "material types"));
    return rigid;
  }

  private void readFlags() {
    long length = takeCount(VARIABLES.size() + 1L, "SPH flags");
    if (length < VARIABLES.size()) {
      throw words.damaged("it has " + length + " SPH flags, and 10 or 11 are known");
    }
    DataArray flags = take(length - 1);
    for (int k = 0; k < flags.length(); k++) {
      String name = VARIABLES.get(k);
      // A negative width marks true strains.
      long width = name.equals("Strain") ? Math.abs(flags.getLong(k)) : flags.getLong(k);
      if (width < 0
          || width > Limits.COMPONENTS / 16
          || (name.equals(StateLayout.MASS) && width > 1)) {
        throw words.damaged("its SPH variable " + name + " has " + width + " words");
      }
      if (name.equals("Strain") && width == 12) {
        variables.add(new Variable(name, recordLength(), 6));
        variables.add(new Variable("StrainRate", recordLength(), 6));
      } else if (width > 0) {
        variables.add(new Variable(name, recordLength(), (int) width));
      }
    }
  }

  int recordLength() {
    return 1 + variables.stream().mapToInt(Variable::width).sum();
  }

  /** Reads the user's numbers, and returns those of the nodes. */
  private DataArray numbering() {
    long start = at;
    long length = control.count(Control.NARBS);
    at += length;
    if (length == 0) {
      return DataArray.of("", 1, IntStream.rangeClosed(1, nodes).toArray());
    }
    DataArray head = words.integers(start, 10);
    boolean withParts = head.getLong(0) < 0;
    long ids = start + (withParts ? 16 : 10);
    long parts = ids + nodes + mesh.size();
    if (head.getLong(5) != nodes || parts + (withParts ? control.parts() : 0) > at) {
      throw words.damaged("its section of user numbers does not fit its nodes and elements");
    }
    partIds = withParts ? words.integers(parts, control.parts()) : null;
    return words.integers(ids, nodes);
  }

  /** Returns the user's number of a part, which is counted from 1. */
  long partId(int part) {
    return partIds == null ? part : partIds.getLong(part - 1);
  }

  private void skipTitles() {
    if (!marked) {
      return;
    }
    for (at++; at < words.size(); at += words.isMark(at) ? 1 : 0) {
      long kind = words.integer(at);
      long title = TITLE_BYTES / words.bytes();
      long each =
          kind == 90100 || kind == 900100
              ? KEYWORD_BYTES / words.bytes()
              : kind == 90001 || kind == 90002 || kind == 90020 ? 1 + title : 0;
      if (kind != 90000 && each == 0) {
        return;
      }
      at++;
      long length = kind == 90000 ? title : each * takeCount(words.size(), "titles");
      at += length;
    }
  }

  /** Tells whether an end mark follows the geometry. */
  boolean isMarked() {
    return marked;
  }

  /** Returns the position after the geometry and its titles. */
  long end() {
    return at;
  }
}
