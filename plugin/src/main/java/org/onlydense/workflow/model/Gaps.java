package org.onlydense.workflow.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;

/**
 * Where a run's files have no finite value: single values that are NaN or infinite, and arrays that
 * some frames lack. A fit needs a number there, so the model keeps the places and writes no number.
 */
public final class Gaps {
  private static final String KEY = "gaps";
  private static final List<Float> KINDS =
      List.of(Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY);

  /**
   * By field and frame, three numbers for each span of equal values: its start, length and kind.
   */
  private final Map<String, Map<Integer, int[]>> spans = new TreeMap<>();

  private final Map<String, BitSet> lacking = new TreeMap<>();

  /** Notes the values of a field that are not finite, as the frame is read. */
  synchronized void add(String field, int frame, float[] values) {
    IntStream.Builder found = IntStream.builder();
    for (int i = 0; i < values.length; ) {
      int start = i++;
      if (!Float.isFinite(values[start])) {
        while (i < values.length && Float.compare(values[i], values[start]) == 0) {
          i++;
        }
        found.add(start).add(i - start).add(KINDS.indexOf(values[start]));
      }
    }
    spans.computeIfAbsent(field, name -> new TreeMap<>()).put(frame, found.build().toArray());
  }

  /** Notes the frames that lack each array. */
  public synchronized Gaps lacking(Map<String, BitSet> frames) {
    lacking.putAll(frames);
    return this;
  }

  /** Stores the gaps as those of the model's next run. */
  public synchronized void attachTo(Model model) {
    // A study may have kept only the run's first frames.
    int count = model.runs().get(Attachments.of(model).list(KEY).size()).history().size();
    spans.values().forEach(byFrame -> byFrame.keySet().removeIf(frame -> frame >= count));
    Attachments stored = Attachments.of(model).append(KEY);
    lacking.forEach(
        (name, without) ->
            stored
                .append("arrays")
                .put("name", name)
                .put("frames", without.get(0, count).stream().toArray()));
    spans.forEach(
        (name, byFrame) ->
            stored
                .append("values")
                .put("name", name)
                .put("frames", byFrame.keySet())
                .put("sizes", byFrame.values().stream().map(own -> own.length).toList())
                .putArray(
                    "spans", byFrame.values().stream().flatMapToInt(Arrays::stream).toArray()));
  }

  /** Returns the gaps of a fitted run, unless the model has no record of them. */
  public static Optional<Gaps> of(Model model, int run) {
    List<Attachments> runs = Attachments.of(model).list(KEY);
    if (run >= runs.size()) {
      return Optional.empty();
    }
    int count = model.runs().get(run).history().size();
    var gaps = new Gaps();
    for (Attachments item : runs.get(run).list("arrays")) {
      var frames = new BitSet();
      Arrays.stream(frames(item, count)).forEach(frames::set);
      gaps.lacking.put(item.text("name"), frames);
    }
    for (Attachments item : runs.get(run).list("values")) {
      int[] frames = frames(item, count);
      int[] sizes = item.get("sizes", int[].class);
      int[] all = item.array("spans", int[].class);
      Attachments.require(
          sizes.length == frames.length
              && Arrays.stream(sizes).allMatch(size -> size >= 0 && size % 3 == 0)
              && Arrays.stream(sizes).asLongStream().sum() == all.length,
          "list of gaps");
      Map<Integer, int[]> byFrame = new TreeMap<>();
      for (int j = 0, at = 0; j < frames.length; at += sizes[j++]) {
        byFrame.put(frames[j], Arrays.copyOfRange(all, at, at + sizes[j]));
      }
      gaps.spans.put(item.text("name"), byFrame);
    }
    return Optional.of(gaps);
  }

  private static int[] frames(Attachments item, int count) {
    int[] frames = item.get("frames", int[].class);
    Attachments.require(Arrays.stream(frames).allMatch(j -> j >= 0 && j < count), "list of gaps");
    return frames;
  }

  public boolean lacks(int frame, String array) {
    return lacking.getOrDefault(array, new BitSet()).get(frame);
  }

  /** Puts back into a decoded field what the files had. One that they lacked becomes NaN. */
  public void restore(int frame, Field field, float[] values) {
    String name = field.name();
    if (field.role() == Field.Role.OTHER && lacks(frame, name)) {
      Arrays.fill(values, Float.NaN);
    }
    int[] own = spans.getOrDefault(name, Map.of()).getOrDefault(frame, new int[0]);
    for (int at = 0; at < own.length; at += 3) {
      Attachments.require(
          own[at] >= 0
              && own[at + 1] > 0
              && own[at + 1] <= values.length - own[at]
              && own[at + 2] >= 0
              && own[at + 2] < KINDS.size(),
          "list of gaps");
      Arrays.fill(values, own[at], own[at] + own[at + 1], KINDS.get(own[at + 2]));
    }
  }
}
