package org.onlydense.io.format.dump;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.onlydense.io.format.Numbers;

/**
 * The items of a dump that come before the rows of one frame.
 *
 * @param time NaN unless the dump has {@code ITEM: TIME}
 */
record DumpHeader(double step, double time, long atoms, Cell cell, List<String> columns) {
  /** What {@code dump atom} wrote before it named its columns. */
  private static final List<String> UNNAMED = List.of("id", "type", "xs", "ys", "zs");

  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Pattern FACES = Pattern.compile("[pfsm]{2}");

  /**
   * The simulation box.
   *
   * @param edges its three edge vectors
   * @param shrinks for each axis, whether a face follows the atoms
   */
  record Cell(double[] origin, double[][] edges, boolean[] periodic, boolean[] shrinks) {}

  /** Reads from the current line, which is a frame's first item, up to {@code ITEM: ATOMS}. */
  static DumpHeader read(DumpLines lines) {
    double step = Double.NaN;
    double time = Double.NaN;
    double atoms = -1;
    Cell cell = null;
    while (true) {
      if (!lines.isItem()) {
        throw lines.error(
            "has "
                + Numbers.quote(lines.text())
                + " where an ITEM belongs; the number of atoms does not match the rows");
      }
      List<String> words =
          List.of(SPACE.split(lines.text().substring("ITEM:".length()).strip(), -1));
      String item = String.join(" ", words);
      if (words.get(0).equals("ATOMS")) {
        if (cell == null || !(atoms >= 0) || atoms != Math.rint(atoms)) {
          throw lines.error("has a frame without BOX BOUNDS or a whole NUMBER OF ATOMS");
        }
        if (!lines.isEnded()) {
          throw lines.cutOff();
        }
        return new DumpHeader(
            step,
            time,
            (long) atoms,
            cell,
            words.size() == 1 ? UNNAMED : words.subList(1, words.size()));
      }
      switch (item.startsWith("BOX BOUNDS") ? "BOX BOUNDS" : item) {
        case "TIMESTEP" -> step = numbers(lines, 1)[0];
        case "TIME" -> time = numbers(lines, 1)[0];
        case "NUMBER OF ATOMS" -> atoms = numbers(lines, 1)[0];
        case "BOX BOUNDS" -> cell = cell(lines, words);
        case "UNITS", "LABEL" -> lines.advance();
        default ->
            throw lines.error(
                "has the item "
                    + Numbers.quote(item)
                    + "; only dumps with a row per atom are read");
      }
      lines.advance();
    }
  }

  private static double[] numbers(DumpLines lines, int count) {
    lines.advance();
    double[] numbers = new double[count];
    try {
      for (int i = 0; i < count; i++) {
        numbers[i] = lines.word() ? lines.number() : Double.NaN;
      }
      if (Arrays.stream(numbers).allMatch(Double::isFinite) && !lines.word()) {
        return numbers;
      }
    } catch (NumberFormatException e) {
      throw lines.error(
          "has " + Numbers.quote(lines.text()) + " in a header, which is not a number");
    }
    throw lines.error(
        "has "
            + Numbers.quote(lines.text())
            + " where a header needs "
            + count
            + " finite number"
            + (count == 1 ? "" : "s"));
  }

  /** See "Triclinic (non-orthogonal) simulation boxes" in the LAMMPS manual. */
  private static Cell cell(DumpLines lines, List<String> words) {
    int width = words.contains("abc") ? 4 : words.contains("xy") ? 3 : 2;
    double[][] rows = {numbers(lines, width), numbers(lines, width), numbers(lines, width)};
    List<String> faces = words.stream().filter(FACES.asMatchPredicate()).toList();
    boolean[] periodic = new boolean[3];
    boolean[] shrinks = new boolean[3];
    for (int a = 0; a < Math.min(3, faces.size()); a++) {
      periodic[a] = faces.get(a).equals("pp");
      shrinks[a] = faces.get(a).contains("s") || faces.get(a).contains("m");
    }
    if (width == 4) {
      return new Cell(new double[] {rows[0][3], rows[1][3], rows[2][3]}, rows, periodic, shrinks);
    }
    double xy = width == 3 ? rows[0][2] : 0;
    double xz = width == 3 ? rows[1][2] : 0;
    double yz = width == 3 ? rows[2][2] : 0;
    // A sheared box is given by the upright one around it.
    double[] low = {
      rows[0][0] - Math.min(0, xy) - Math.min(0, xz), rows[1][0] - Math.min(0, yz), rows[2][0]
    };
    double[] high = {
      rows[0][1] - Math.max(0, xy) - Math.max(0, xz), rows[1][1] - Math.max(0, yz), rows[2][1]
    };
    return new Cell(
        low,
        new double[][] {
          {high[0] - low[0], 0, 0}, {xy, high[1] - low[1], 0}, {xz, yz, high[2] - low[2]}
        },
        periodic,
        shrinks);
  }
}
