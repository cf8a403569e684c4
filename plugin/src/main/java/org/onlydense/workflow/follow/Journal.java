package org.onlydense.workflow.follow;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.onlydense.io.OwnFiles;
import org.onlydense.io.Written;

/**
 * What following a run has found so far, as {@code follow.json} keeps it.
 *
 * @param settings changes with the options that the evidence depends on
 * @param seen the version of each frame at the last look
 * @param stale those of the frames that a restart has made void, and not yet written again
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record Journal(String settings, List<Origin> origins, List<String> seen, Set<String> stale) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** No solver starts again sooner. */
  private static final Duration RESTART = Duration.ofSeconds(1);

  /** Takes up an earlier journal of the same settings, or starts one. */
  public static Journal open(Path file, String settings) throws IOException {
    Journal earlier = OwnFiles.has(file) ? JSON.readValue(file.toFile(), Journal.class) : null;
    return earlier != null && earlier.settings.equals(settings)
        ? earlier
        : new Journal(settings, new ArrayList<>(), new ArrayList<>(), new HashSet<>());
  }

  /** Returns the text of the file, which starts with the answer. */
  public String json(Object answer) {
    return JSON.<ObjectNode>valueToTree(answer)
            .<ObjectNode>setAll(JSON.<ObjectNode>valueToTree(this))
            .toPrettyString()
        + "\n";
  }

  /**
   * Returns the frames that count. A restarted solver writes over its files one by one, and those
   * that it has not reached belong to the run that it gave up.
   */
  public List<Written.Entry> current(List<Written.Entry> frames) {
    int same = 0;
    while (same < Math.min(frames.size(), seen.size())
        && frames.get(same).version().equals(seen.get(same))) {
      same++;
    }
    // A frame that was cut off and then finished is no restart: nothing follows it.
    stale.addAll(seen.subList(Math.min(seen.size(), same + 1), seen.size()));
    seen.clear();
    frames.forEach(frame -> seen.add(frame.version()));
    stale.retainAll(new HashSet<>(seen));
    int end = beforeAbandoned(frames);
    while (end > 1 && stale.contains(seen.get(end - 1))) {
      end--;
    }
    return frames.subList(0, end);
  }

  /**
   * Returns how many frames come before those of a run that was given up, which are older than the
   * newest file. A copy that was made in another order has files of both kinds in between.
   */
  private static int beforeAbandoned(List<Written.Entry> frames) {
    List<Instant> dates = frames.stream().map(Written.Entry::modified).toList();
    int end = dates.lastIndexOf(Collections.max(dates)) + 1;
    if (end == dates.size()) {
      return end;
    }
    Instant first = Collections.min(dates.subList(end, dates.size()));
    Instant last = Collections.max(dates.subList(end, dates.size()));
    boolean apart =
        last.plus(RESTART).isBefore(dates.get(end - 1))
            && dates.stream()
                .limit(end)
                .noneMatch(date -> date.isAfter(first) && date.isBefore(last));
    return apart ? end : dates.size();
  }

  /** Drops the forecasts and the scores that rest on frames which are no longer there. */
  public void keep(List<Written.Entry> frames) {
    Set<String> versions = frames.stream().map(Written.Entry::version).collect(Collectors.toSet());
    origins.removeIf(
        origin ->
            origin.frames() > frames.size()
                || !origin.version().equals(version(frames.subList(0, origin.frames()))));
    origins.forEach(origin -> origin.misses().removeIf(miss -> !versions.contains(miss.version())));
  }

  public static String version(List<Written.Entry> frames) {
    return Integer.toHexString(frames.stream().map(Written.Entry::version).toList().hashCode());
  }
}
