package org.onlydense.io.format.d3plot;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Limits;

/** The control words that open a d3plot. The constants have the manual's names. */
final class Control {
  static final int LENGTH = 64;

  static final int FILETYPE = 11;
  static final int NDIM = 15;
  static final int NUMNP = 16;
  static final int ICODE = 17;
  static final int NGLBV = 18;
  static final int IT = 19;
  static final int IU = 20;
  static final int IV = 21;
  static final int IA = 22;
  static final int NEL8 = 23;
  static final int NV3D = 27;
  static final int NEL2 = 28;
  static final int NV1D = 30;
  static final int NEL4 = 31;
  static final int NV2D = 33;
  static final int MAXINT = 36;
  static final int NMSPH = 37;
  static final int NARBS = 39;
  static final int NELT = 40;
  static final int NV3DT = 42;
  static final int NMMAT = 51;
  static final int IDTDT = 56;
  static final int EXTRA = 57;
  static final int NT3D = 65;

  /** FEMZIP puts this in place of the number of parts. */
  private static final long FEMZIP = 76_893_465;

  /** The numbers of parts of solids, beams, shells and thick shells. */
  private static final int[] PART_COUNTS = {24, 29, 32, 41};

  /** Words that announce what is not read, unless they are 0. */
  private static final Map<Integer, String> REFUSED =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry(47, "ALE materials (IALEMAT)"),
              Map.entry(48, "CFD or multi-solver data (NCFDV1)"),
              Map.entry(49, "CFD or multi-solver data (NCFDV2)"),
              Map.entry(50, "an adaptive mesh (NADAPT)"),
              Map.entry(54, "airbag or discrete-element particles (NPEFG)"),
              Map.entry(55, "8-node shells (NEL48)"),
              Map.entry(64, "20-node solids (NEL20)"),
              Map.entry(66, "27-node solids (NEL27)"),
              Map.entry(68, "21-node solids (NEL21P)"),
              Map.entry(69, "15-node solids (NEL15T)"),
              Map.entry(71, "cubic solids (NEL20T)"),
              Map.entry(72, "cubic solids (NEL40P)"),
              Map.entry(73, "cubic solids (NEL64)"),
              Map.entry(77, "part branches (NBRANCH)"),
              Map.entry(78, "contact penetrations (PENOUT)"),
              Map.entry(79, "contact energies (ENGOUT)")));

  final Words words;
  private final DataArray values;

  Control(Words words) {
    this.words = words;
    if (words.integer(NMMAT) == FEMZIP) {
      throw new InputException(
          words.path(), "is a d3plot that FEMZIP has compressed; unpack it with femunzip first");
    }
    long extra = words.integer(EXTRA);
    if (extra < 0 || extra > Limits.COMPONENTS) {
      throw words.damaged("it announces " + extra + " extra control words");
    }
    values = words.integers(0, LENGTH + extra);
    REFUSED.forEach((word, what) -> refuseIf(signed(word) != 0, what));
    long type = signed(FILETYPE);
    refuseIf(
        type > 1 && (type != 1001 || words.bytes() == 4), "the file type " + type + " (FILETYPE)");
    refuseIf(signed(NDIM) < 4, "packed connectivity (NDIM " + signed(NDIM) + ")");
    refuseIf(signed(NDIM) > 5, "rigid roads or rigid-body motion (NDIM " + signed(NDIM) + ")");
    refuseIf(signed(NEL8) < 0, "10-node tetrahedra (NEL8 below 0)");
    refuseIf(signed(IU) != 1, "states without coordinates (IU " + signed(IU) + ")");
    refuseIf(count(IT) % 10 > 3 || count(IT) / 10 > 1, "unknown node data (IT " + signed(IT) + ")");
    refuseIf(count(IDTDT) % 100 != 0, "temperature rates or residual forces (IDTDT)");
  }

  static boolean isPlausible(DataArray words) {
    return words.getLong(FILETYPE) >= 0
        && words.getLong(NDIM) >= 2
        && words.getLong(NDIM) <= 9
        && IntStream.of(IV, IA)
            .allMatch(word -> words.getLong(word) == 0 || words.getLong(word) == 1);
  }

  /**
   * Tells whether plausible words are surely a d3plot's, and not those of another of the solver's
   * files.
   */
  static boolean areOfStates(DataArray words) {
    return words.getLong(FILETYPE) % 1000 <= 1
        && words.getLong(NUMNP) > 0
        && (words.getLong(ICODE) == 2 || words.getLong(ICODE) == 6)
        && words.getLong(IU) == 1;
  }

  private void refuseIf(boolean present, String what) {
    if (present) {
      throw new InputException(
          words.path(), "is a d3plot with " + what + ", a layout that is not read");
    }
  }

  int length() {
    return values.length();
  }

  long signed(int word) {
    return word < values.length() ? values.getLong(word) : 0;
  }

  /** Returns a word that counts something. Its bound keeps every product of two within a long. */
  int count(int word) {
    if (signed(word) < 0 || signed(word) > Limits.POINTS) {
      throw words.damaged("control word " + word + " is " + signed(word));
    }
    return (int) signed(word);
  }

  /** Returns the number of parts, which old files give only for each kind of element. */
  int parts() {
    return count(NMMAT) > 0 ? count(NMMAT) : IntStream.of(PART_COUNTS).map(this::count).sum();
  }
}
