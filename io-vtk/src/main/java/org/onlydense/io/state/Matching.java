package org.onlydense.io.state;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.series.FrameData;

/** A way to tell which particle of the run each row of a frame is. Immutable. */
public interface Matching {
  int size();

  /** Throws an {@link InputException} if a row is none of the known particles. */
  default RowMap order(FrameData frame) {
    return order(frame, new int[0], false);
  }

  /**
   * Does the same with less work.
   *
   * @param spare an array that the result may use, if it is long enough
   * @param checked whether the frame has been matched before
   */
  RowMap order(FrameData frame, int[] spare, boolean checked);

  /**
   * Returns a matching that also knows the new particles of a later frame; this one if it has none.
   */
  Matching including(FrameData frame);

  /** Returns a number for each row that stays with its particle; refuses no frame. */
  long[] keys(FrameData frame);

  /** Returns the arrays that identify a particle: none, one or a pair. */
  List<String> idArrays();

  /** Tells whether it takes more than one array to tell the particles apart. */
  default boolean isQualified() {
    return false;
  }

  default @Nullable String idName() {
    return idArrays().isEmpty() ? null : String.join(",", idArrays());
  }

  /** Returns the keys in the fixed order, if they come from ids. */
  long @Nullable [] ids();

  /** Names a particle in a message. */
  String describe(int slot);
}
