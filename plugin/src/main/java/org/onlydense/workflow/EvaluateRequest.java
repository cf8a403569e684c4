package org.onlydense.workflow;

import java.nio.file.Path;

/**
 * A model to score on a run.
 *
 * @param strict whether it passes only if it holds every file, frame and array
 * @param pictured whether the report gets the pictures of its page
 */
public record EvaluateRequest(Path model, Observed run, boolean strict, boolean pictured) {}
