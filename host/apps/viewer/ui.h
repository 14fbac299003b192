/* The few Dear ImGui calls that the panels need, for C.  */
#ifndef MW_VIEWER_UI_H
#define MW_VIEWER_UI_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct GLFWwindow;

typedef enum mw_ui_tone {
    MW_UI_PLAIN,
    MW_UI_DIM,
    MW_UI_ACCENT,
    MW_UI_ALERT
} mw_ui_tone;

/* Starts ImGui on the window. Install the window's own callbacks first; ImGui passes events on
 * to them. */
/* `font` is the path of a font file, or NULL for ImGui's own. It must outlive the panels. */
bool mw_ui_start(struct GLFWwindow *window, const char *font);
void mw_ui_stop(void);
void mw_ui_begin_frame(void);
void mw_ui_end_frame(void);

/* Returns the height of a line of text, in the window's coordinates. */
float mw_ui_line_height(void);

/* Returns whether a popup or the notice covers this point of the picture. */
bool mw_ui_covers(double x, double y);

/* Returns whether the user is typing in a text field. */
bool mw_ui_wants_keys(void);

/* Starts a region, placed in the window's coordinates. */
void mw_ui_begin_panel(const char *id, float x, float y, float width, float height, bool scrolls);
void mw_ui_end_panel(void);

/* Draws a message over the picture, at most `width` wide. Returns whether it was clicked. */
bool mw_ui_notice(mw_ui_tone tone, const char *text, float x, float y, float width);

/* Starts a box over the picture that takes no input, and is as high as its contents. */
void mw_ui_begin_card(float x, float y, float width);
void mw_ui_end_card(void);

/* Draws a bar that is `fraction` full. */
void mw_ui_progress(float fraction);

/* Starts a sheet in the middle of the window. */
void mw_ui_begin_overlay(const char *title);

/* Ends the sheet. Returns whether the user clicked outside it. */
bool mw_ui_end_overlay(void);

/* Starts an overlay's second column, if the window is wide enough for one. */
void mw_ui_next_column(void);

/* Draws a key and its meaning in an overlay. */
void mw_ui_pair(const char *key, const char *text);

/* Draws an overlay's row that can be chosen. Returns whether it was. */
bool mw_ui_entry(const char *key, const char *text, bool is_current);

/* Continues on the same line, with `fraction` of the panel's width left. */
void mw_ui_keep_right(float fraction);

void mw_ui_push_id(const char *id);
void mw_ui_pop_id(void);
void mw_ui_same_line(void);
void mw_ui_gap(void);

void mw_ui_title(const char *text);
void mw_ui_text(mw_ui_tone tone, const char *text);
void mw_ui_wrapped(mw_ui_tone tone, const char *text);
void mw_ui_text_right(mw_ui_tone tone, const char *text);

/* Draws a collapsing header with a note at its right. Returns whether it is open. */
bool mw_ui_section(const char *label, const char *note, bool open_at_first);

/* Starts a collapsing group. If it returns true, the group is open and needs mw_ui_end_group(). */
bool mw_ui_begin_group(const char *label, bool open_at_first);
void mw_ui_end_group(void);

/* Draws a button `fraction` of the panel wide, or filling the row for 0. Returns whether it was
 * pressed. */
bool mw_ui_button(const char *label, float fraction, bool highlighted);

/* Starts a row, which the next control fills. The label is also that control's id. */
void mw_ui_row(const char *label, const char *help);

/* Each control returns whether its value changed. */
bool mw_ui_slider(double *value, double low, double high, bool logarithmic, const char *format);
bool mw_ui_numbers(double *values, int count, double speed, const char *format);
bool mw_ui_checkbox(bool *value);
bool mw_ui_choice(int *choice, const char *const *choices);
bool mw_ui_color(float color[3]);
bool mw_ui_text_field(char *text, int size);

/* Returns whether any control is being dragged or typed in. */
bool mw_ui_is_editing(void);

/* Draws bars of height 0 to 1 under the last control. Those after the fraction `mark` are
 * highlighted, or those before it if `before` is true. */
void mw_ui_bars(const float *bars, int count, float mark, bool before);

/* Draws a strip of `count` colours, four floats each, across the panel. */
void mw_ui_ribbon(const float *colors, size_t count);

typedef struct mw_ui_curve {
    const char *name;
    const float *color;
    const float *values;
} mw_ui_curve;

/* Plots `count` curves of `length` values against `times`. In all the arrays, values are
 * `stride` bytes apart. */
void mw_ui_plot(const char *title, const char *unit, const float *times, const mw_ui_curve *curves,
                int count, int length, size_t stride);

typedef struct mw_ui_check_item {
    const char *name, *note;
    const float *color;
    bool *is_checked;
} mw_ui_check_item;

/* Draws a list that scrolls by itself, and gets only the items in view. Returns whether one was
 * checked or unchecked. */
bool mw_ui_check_list(size_t count, mw_ui_check_item (*get)(void *data, size_t index), void *data);

/* Draws a text field. Returns true when the user presses Enter. */
bool mw_ui_name_field(char *text, int size);

#ifdef __cplusplus
}
#endif

#endif
