package org.onlydense.workflow;

import java.io.IOException;
import org.onlydense.io.SeriesWriter;
import org.onlydense.workflow.export.Tracks;

/** The histories of some particles. */
public record TrackResult(Tracks tracks, Remarks remarks) {
  /** Returns {@code histories.csv}. */
  public String csv() {
    return tracks.csv();
  }

  /** Returns {@code paths.vtp}. */
  public byte[] paths() throws IOException {
    return SeriesWriter.polyData(tracks.paths());
  }
}
