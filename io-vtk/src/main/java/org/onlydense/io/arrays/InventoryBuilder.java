package org.onlydense.io.arrays;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.io.Inventory;
import org.onlydense.io.TimeSource;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Times;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;

/** Makes a run's {@link Inventory} from the headers of the frames that pass by. */
public final class InventoryBuilder {
  private static final Note CELLS =
      Note.ofLoss("the lines, faces or solid cells that join the points are left out");

  private final double[] times;
  private final boolean retimed;
  private final BitSet seen = new BitSet();
  private final Map<String, Integer> widths = new LinkedHashMap<>();
  private final Map<String, BitSet> present = new HashMap<>();
  private final Set<String> fieldArrays = new LinkedHashSet<>();
  private final Set<Note> notes = new LinkedHashSet<>();

  public InventoryBuilder(Series series, FrameData first) {
    times = series.times();
    retimed = series.timeSource() == TimeSource.OPTION;
    notes.addAll(series.notes());
    if (series.unselected() > 0) {
      notes.add(Note.ofLoss("--frames leaves out %d of the frames".formatted(series.unselected())));
    }
    addCells(first);
  }

  public synchronized void add(int frame, FrameData data) {
    if (seen.get(frame)) {
      return;
    }
    notes.addAll(data.notes());
    if (retimed
        && data.pieces().stream()
            .map(piece -> piece.block().time())
            .anyMatch(time -> time != null && !Times.agree(time, times[frame]))) {
      notes.add(Series.REPLACED_TIMES);
    }
    data.shadowedFieldArrays()
        .forEach(name -> notes.add(Note.ofLostArray(name, "the parts of a frame differ in it")));
    data.fieldArrays().stream()
        .filter(array -> !statesTime(array, times[frame]))
        .forEach(array -> fieldArrays.add(array.name()));
    if (data.size() > 0) {
      seen.set(frame);
      for (LazyArray array : data.arrays().values()) {
        widths.putIfAbsent(array.name(), array.components());
        present.computeIfAbsent(array.name(), name -> new BitSet()).set(frame);
      }
    }
  }

  /** This reads more than headers, so it is not done for every frame that a fit reads. */
  public synchronized void addCells(FrameData data) {
    if (data.hasShapes()) {
      notes.add(CELLS);
    }
  }

  public synchronized boolean hasCells() {
    return notes.contains(CELLS);
  }

  /** An index often prints six digits of the time that a file states in full. */
  private static boolean statesTime(LazyArray array, double time) {
    Double stated = Times.fromFields(List.of(array));
    return stated != null && Times.agree(stated, time);
  }

  public synchronized Inventory inventory() {
    Map<String, BitSet> gaps = new LinkedHashMap<>();
    for (String name : widths.keySet()) {
      var lacking = (BitSet) seen.clone();
      lacking.andNot(present.getOrDefault(name, new BitSet()));
      if (!lacking.isEmpty()) {
        gaps.put(name, lacking);
      }
    }
    return new Inventory(
        new LinkedHashMap<>(widths),
        gaps,
        List.copyOf(fieldArrays),
        notes.stream().flatMap(note -> Stream.ofNullable(note.array())).distinct().toList(),
        notes.stream()
            .filter(note -> note.isLoss() && note.array() == null)
            .map(Note::text)
            .toList());
  }

  /** Returns a frame that has a point array. */
  public synchronized OptionalInt frameWith(String name) {
    return present.getOrDefault(name, new BitSet()).stream().findFirst();
  }
}
