/** Measures runs, models and predictions alike, and looks up what a user asks of a study. */
package org.onlydense.workflow.measure;
