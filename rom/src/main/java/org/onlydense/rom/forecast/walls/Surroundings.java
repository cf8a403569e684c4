package org.onlydense.rom.forecast.walls;

import java.util.BitSet;
import org.onlydense.rom.archive.Section;

/**
 * The bodies of a run that have not moved.
 *
 * @param walls the particles of those that have been touched
 * @param untouched those of the others, of which nobody knows whether they give way
 */
public record Surroundings(BitSet walls, BitSet untouched) {
  public static final Surroundings NONE = new Surroundings(new BitSet(), new BitSet());

  public void write(Section section) {
    section.putArray("walls", walls.toByteArray()).putArray("untouched", untouched.toByteArray());
  }

  public static Surroundings read(Section section, int points) {
    var read =
        new Surroundings(
            BitSet.valueOf(section.array("walls", byte[].class)),
            BitSet.valueOf(section.array("untouched", byte[].class)));
    Section.require(
        read.walls.length() <= points && read.untouched.length() <= points, "list of walls");
    return read;
  }
}
