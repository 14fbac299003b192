#include "apps/viewer/ui.h"

#include <GLFW/glfw3.h>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

namespace {

const ImVec4 tones[] = {{0.88f, 0.90f, 0.94f, 1},
                        {0.55f, 0.60f, 0.70f, 1},
                        {0.96f, 0.68f, 0.42f, 1},
                        {1.00f, 0.52f, 0.47f, 1}};
const float label_fraction = 0.40f;
const float text_size = 15;
const float title_size = 22;

// Panels are laid out in the window's units. On Windows and X11 those are pixels, so on a dense
// screen everything is made larger. On macOS and Wayland a unit is several pixels instead, so
// sizes stay as they are, and only the fonts need more pixels.
struct screen_scale {
    float content; // The pixels that one pixel of an ordinary screen should become.
    float density; // The pixels in one of the window's units.
};

GLFWwindow *own_window;
const char *font_file;
screen_scale current_scale;
char control_id[80];
ImVec4 notice_box; // Left, top, right and bottom, as it was last drawn.

void set_colors(ImGuiStyle &style) {
    const ImVec4 field = {0.135f, 0.160f, 0.225f, 1};
    const ImVec4 hovered = {0.185f, 0.220f, 0.305f, 1};
    const ImVec4 active = {0.230f, 0.275f, 0.380f, 1};
    ImVec4 *colors = style.Colors;

    colors[ImGuiCol_Text] = tones[MW_UI_PLAIN];
    colors[ImGuiCol_WindowBg] = colors[ImGuiCol_ScrollbarBg] = {}; // The window is cleared to it.
    colors[ImGuiCol_PopupBg] = {0.100f, 0.118f, 0.170f, 1};
    colors[ImGuiCol_FrameBg] = colors[ImGuiCol_Button] = field;
    colors[ImGuiCol_Header] = colors[ImGuiCol_PopupBg];
    colors[ImGuiCol_FrameBgHovered] = colors[ImGuiCol_ButtonHovered] = hovered;
    colors[ImGuiCol_HeaderHovered] = colors[ImGuiCol_ScrollbarGrab] = hovered;
    colors[ImGuiCol_FrameBgActive] = colors[ImGuiCol_ButtonActive] = colors[ImGuiCol_HeaderActive] =
        active;
    colors[ImGuiCol_SliderGrab] = {0.96f, 0.68f, 0.42f, 0.55f};
    colors[ImGuiCol_SliderGrabActive] = colors[ImGuiCol_CheckMark] = tones[MW_UI_ACCENT];
}

void set_sizes(ImGuiStyle &style, float scale) {
    style.WindowPadding = {14, 12};
    style.FramePadding = {7, 4};
    style.ItemSpacing = {6, 6};
    style.IndentSpacing = 0;
    style.WindowBorderSize = 0;
    style.FrameRounding = style.PopupRounding = 4;
    style.GrabRounding = 3;
    style.GrabMinSize = 8;
    style.ScrollbarSize = 10;
    style.WindowMinSize = {8, 8};
    style.ScaleAllSizes(scale);
    style.CircleTessellationMaxError = 0.8f;
}

// The first font is for text and the second for the title.
void load_fonts(screen_scale scale) {
    ImGuiIO &io = ImGui::GetIO();
    io.FontGlobalScale = 1 / scale.density;
    for (const float size : {text_size, title_size}) {
        ImFontConfig config;
        config.SizePixels = size * scale.content;
        if (font_file) {
            io.Fonts->AddFontFromFileTTF(font_file, config.SizePixels);
        } else {
            io.Fonts->AddFontDefault(&config);
        }
    }
}

screen_scale measure_scale() {
    int units = 0;
    int pixels = 0;
    glfwGetWindowSize(own_window, &units, nullptr);
    glfwGetFramebufferSize(own_window, &pixels, nullptr);
    if (units == 0 || pixels == 0) {
        return current_scale; // It is minimised.
    }

    // A fractional scale rounds the framebuffer's size, which must not count as a change.
    const float ratio = static_cast<float>(pixels) / static_cast<float>(units);
    screen_scale scale = {1, std::max(std::round(20 * ratio) / 20, 1.0f)};
    glfwGetWindowContentScale(own_window, &scale.content, nullptr);
    scale.content = std::max(scale.content, scale.density);
    return scale;
}

bool start_at(screen_scale scale) {
    current_scale = scale;
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    set_colors(ImGui::GetStyle());
    set_sizes(ImGui::GetStyle(), scale.content / scale.density);
    load_fonts(scale);
    return ImGui_ImplGlfw_InitForOpenGL(own_window, true) &&
           ImGui_ImplOpenGL3_Init("#version 410 core");
}

// The scale changes when the window moves to another screen. Wayland also tells it only once the
// window is shown.
void follow_scale() {
    const screen_scale scale = measure_scale();
    if (scale.content != current_scale.content || scale.density != current_scale.density) {
        mw_ui_stop();
        start_at(scale);
    }
}

void fill_row() {
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x);
}

float value_at(const float *values, int index, size_t stride) {
    return values[static_cast<size_t>(index) * stride / sizeof(float)];
}

// Names go on in the same line while they fit.
void draw_legend(const mw_ui_curve *curves, int count) {
    const float right = ImGui::GetWindowPos().x + ImGui::GetWindowContentRegionMax().x;
    const float gap = mw_ui_line_height();
    for (int i = 0; i < count; i++) {
        const float *color = curves[i].color;
        if (i > 0 &&
            ImGui::GetItemRectMax().x + gap + ImGui::CalcTextSize(curves[i].name).x < right) {
            ImGui::SameLine(0, gap);
        }
        ImGui::TextColored({color[0], color[1], color[2], 1}, "%s", curves[i].name);
    }
}

} // namespace

bool mw_ui_start(GLFWwindow *window, const char *font) {
    own_window = window;
    font_file = font;
    current_scale = {1, 1};
    return start_at(measure_scale());
}

void mw_ui_stop(void) {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

void mw_ui_begin_frame(void) {
    follow_scale();
    notice_box = {};
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
}

void mw_ui_end_frame(void) {
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

float mw_ui_line_height(void) {
    return text_size * current_scale.content / current_scale.density;
}

bool mw_ui_covers(double x, double y) {
    return ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup) ||
           (x > notice_box.x && y > notice_box.y && x < notice_box.z && y < notice_box.w);
}

bool mw_ui_wants_keys(void) {
    return ImGui::GetIO().WantTextInput;
}

void mw_ui_begin_panel(const char *id, float x, float y, float width, float height, bool scrolls) {
    const ImGuiWindowFlags fixed =
        ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove;
    const ImVec2 padding = ImGui::GetStyle().WindowPadding;
    ImGui::SetNextWindowPos({x, y});
    ImGui::SetNextWindowSize({width, height});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding,
                        {padding.x, scrolls ? padding.y : 0.4f * mw_ui_line_height()});
    ImGui::Begin(id, nullptr,
                 scrolls
                     ? fixed
                     : fixed | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    ImGui::PopStyleVar();
}

void mw_ui_end_panel(void) {
    ImGui::End();
}

bool mw_ui_notice(mw_ui_tone tone, const char *text, float x, float y, float width) {
    const ImVec2 padding = ImGui::GetStyle().WindowPadding;
    const ImVec2 size = ImGui::CalcTextSize(text, nullptr, false, width - 2 * padding.x);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, ImGui::GetStyle().FrameRounding);
    ImGui::PushStyleColor(ImGuiCol_WindowBg, ImGui::GetStyleColorVec4(ImGuiCol_PopupBg));
    mw_ui_begin_panel("notice", x, y, size.x + 2 * padding.x + 1, size.y + 2 * padding.y + 1, true);
    ImGui::PopStyleColor();
    ImGui::PopStyleVar();

    mw_ui_wrapped(tone, text);
    notice_box = {x, y, x + ImGui::GetWindowWidth(), y + ImGui::GetWindowHeight()};
    const bool clicked = ImGui::IsWindowHovered() && ImGui::IsMouseClicked(0);
    mw_ui_end_panel();
    return clicked;
}

void mw_ui_begin_card(float x, float y, float width) {
    const float margin = mw_ui_line_height();
    ImGui::SetNextWindowPos({x, y});
    ImGui::SetNextWindowSize({width, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 2 * ImGui::GetStyle().FrameRounding);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {1.2f * margin, 0.8f * margin});
    ImGui::PushStyleColor(ImGuiCol_WindowBg, ImGui::GetStyleColorVec4(ImGuiCol_PopupBg));
    ImGui::Begin("card", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs |
                     ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::PopStyleColor();
    ImGui::PopStyleVar(2);
}

void mw_ui_end_card(void) {
    ImGui::End();
}

void mw_ui_progress(float fraction) {
    ImGui::PushStyleColor(ImGuiCol_PlotHistogram, ImGui::GetStyleColorVec4(ImGuiCol_CheckMark));
    ImGui::ProgressBar(fraction, {-1, 0.4f * mw_ui_line_height()}, "");
    ImGui::PopStyleColor();
}

void mw_ui_begin_overlay(const char *title) {
    const ImVec2 window = ImGui::GetIO().DisplaySize;
    const float margin = mw_ui_line_height();
    ImGui::SetNextWindowPos({window.x / 2, window.y / 2}, ImGuiCond_Always, {0.5f, 0.5f});
    ImGui::SetNextWindowSizeConstraints({0, 0}, {window.x - margin, window.y - margin});
    ImGui::SetNextWindowFocus();
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 2 * ImGui::GetStyle().FrameRounding);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {1.4f * margin, margin});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 1);
    ImGui::PushStyleColor(ImGuiCol_WindowBg, ImGui::GetStyleColorVec4(ImGuiCol_PopupBg));
    ImGui::Begin(title, nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize);
    ImGui::PopStyleColor();
    ImGui::PopStyleVar(3);
    mw_ui_title(title);
    ImGui::BeginGroup();
}

bool mw_ui_end_overlay(void) {
    ImGui::EndGroup();
    const bool beside = ImGui::IsMouseClicked(0) &&
                        !ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem) &&
                        !ImGui::IsWindowAppearing();
    ImGui::End();
    return beside;
}

void mw_ui_next_column(void) {
    ImGui::EndGroup();
    if (ImGui::GetIO().DisplaySize.x > 44 * mw_ui_line_height()) {
        ImGui::SameLine(0, 2 * mw_ui_line_height());
    }
    ImGui::BeginGroup();
}

void mw_ui_pair(const char *key, const char *text) {
    mw_ui_text(MW_UI_DIM, key);
    ImGui::SameLine(6.5f * mw_ui_line_height());
    mw_ui_text(MW_UI_PLAIN, text);
}

bool mw_ui_entry(const char *key, const char *text, bool is_current) {
    ImGui::PushStyleColor(ImGuiCol_Text, tones[is_current ? MW_UI_ACCENT : MW_UI_PLAIN]);
    const bool chosen = ImGui::Selectable(key);
    ImGui::PopStyleColor();
    ImGui::SameLine(6.5f * mw_ui_line_height());
    mw_ui_text(MW_UI_DIM, text);
    return chosen;
}

void mw_ui_keep_right(float fraction) {
    const float right = ImGui::GetWindowContentRegionMax().x;
    const float start = right - fraction * (right - ImGui::GetWindowContentRegionMin().x);
    if (start > ImGui::GetItemRectMax().x - ImGui::GetWindowPos().x) {
        ImGui::SameLine(start);
    }
}

void mw_ui_push_id(const char *id) {
    ImGui::PushID(id);
}

void mw_ui_pop_id(void) {
    ImGui::PopID();
}

void mw_ui_same_line(void) {
    ImGui::SameLine();
}

void mw_ui_gap(void) {
    ImGui::Spacing();
}

void mw_ui_title(const char *text) {
    ImGui::PushFont(ImGui::GetIO().Fonts->Fonts[1]);
    ImGui::TextUnformatted(text);
    ImGui::PopFont();
}

void mw_ui_text(mw_ui_tone tone, const char *text) {
    ImGui::TextColored(tones[tone], "%s", text);
}

void mw_ui_wrapped(mw_ui_tone tone, const char *text) {
    ImGui::PushTextWrapPos();
    mw_ui_text(tone, text);
    ImGui::PopTextWrapPos();
}

void mw_ui_text_right(mw_ui_tone tone, const char *text) {
    const float left = ImGui::GetItemRectMax().x - ImGui::GetWindowPos().x;
    const float start = ImGui::GetWindowContentRegionMax().x - ImGui::CalcTextSize(text).x;
    if (start > left) {
        ImGui::SameLine(start);
        mw_ui_text(tone, text);
    }
}

bool mw_ui_section(const char *label, const char *note, bool open_at_first) {
    const bool open =
        ImGui::CollapsingHeader(label, open_at_first ? ImGuiTreeNodeFlags_DefaultOpen : 0);
    const ImVec2 padding = ImGui::GetStyle().FramePadding;
    const ImVec2 place = {ImGui::GetItemRectMax().x - 2 * padding.x - ImGui::CalcTextSize(note).x,
                          ImGui::GetItemRectMin().y + padding.y};
    ImGui::GetWindowDrawList()->AddText(place, ImGui::GetColorU32(tones[MW_UI_DIM]), note);
    return open;
}

bool mw_ui_begin_group(const char *label, bool open_at_first) {
    ImGui::PushStyleColor(ImGuiCol_Text, tones[MW_UI_DIM]);
    const bool open =
        ImGui::TreeNodeEx(label, ImGuiTreeNodeFlags_SpanAvailWidth |
                                     (open_at_first ? ImGuiTreeNodeFlags_DefaultOpen : 0));
    ImGui::PopStyleColor();
    return open;
}

void mw_ui_end_group(void) {
    ImGui::TreePop();
}

bool mw_ui_button(const char *label, float fraction, bool highlighted) {
    const float gap = ImGui::GetStyle().ItemSpacing.x;
    const float width = ImGui::GetWindowContentRegionMax().x - ImGui::GetWindowContentRegionMin().x;
    ImGui::PushStyleColor(ImGuiCol_Text, tones[highlighted ? MW_UI_ACCENT : MW_UI_PLAIN]);
    const bool pressed = ImGui::Button(
        label,
        {fraction > 0 ? fraction * (width + gap) - gap : ImGui::GetContentRegionAvail().x, 0});
    ImGui::PopStyleColor();
    return pressed;
}

void mw_ui_row(const char *label, const char *help) {
    std::snprintf(control_id, sizeof control_id, "##%s", label);
    ImGui::AlignTextToFramePadding();
    mw_ui_text(MW_UI_DIM, label);
    if (help != nullptr && ImGui::IsItemHovered()) {
        ImGui::SetTooltip("%s", help);
    }
    ImGui::SameLine(label_fraction * ImGui::GetWindowWidth());
    fill_row();
}

bool mw_ui_slider(double *value, double low, double high, bool logarithmic, const char *format) {
    return ImGui::SliderScalar(control_id, ImGuiDataType_Double, value, &low, &high, format,
                               logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
}

bool mw_ui_numbers(double *values, int count, double speed, const char *format) {
    return ImGui::DragScalarN(control_id, ImGuiDataType_Double, values, count,
                              static_cast<float>(speed), nullptr, nullptr, format);
}

bool mw_ui_checkbox(bool *value) {
    return ImGui::Checkbox(control_id, value);
}

bool mw_ui_choice(int *choice, const char *const *choices) {
    int count = 0;
    while (choices[count] != nullptr) {
        count++;
    }
    return ImGui::Combo(control_id, choice, choices, count, 16);
}

bool mw_ui_color(float color[3]) {
    return ImGui::ColorEdit3(control_id, color, ImGuiColorEditFlags_DisplayHex);
}

bool mw_ui_text_field(char *text, int size) {
    return ImGui::InputText(control_id, text, static_cast<size_t>(size));
}

bool mw_ui_is_editing(void) {
    return ImGui::IsAnyItemActive();
}

void mw_ui_bars(const float *bars, int count, float mark, bool before) {
    const float left = ImGui::GetItemRectMin().x;
    const float width = ImGui::GetItemRectSize().x / static_cast<float>(count);
    const float height = 2.4f * mw_ui_line_height();
    const float bottom = ImGui::GetCursorScreenPos().y + height;

    for (int i = 0; i < count; i++) {
        const float at = static_cast<float>(i);
        const ImU32 color = ImGui::GetColorU32(
            (at + 0.5f < mark * static_cast<float>(count)) == before ? ImGuiCol_SliderGrab
                                                                     : ImGuiCol_FrameBgActive);
        ImGui::GetWindowDrawList()->AddRectFilled({left + at * width, bottom - bars[i] * height},
                                                  {left + (at + 1) * width, bottom}, color);
    }
    ImGui::Dummy({0, height});
}

static bool draw_check_item(const mw_ui_check_item &item) {
    const bool changed = ImGui::Checkbox("##shown", item.is_checked);
    const ImVec4 color = {item.color[0], item.color[1], item.color[2], 1};
    ImGui::SameLine();
    ImGui::ColorButton("##color", color,
                       ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop);
    ImGui::SameLine();
    mw_ui_text(*item.is_checked ? MW_UI_PLAIN : MW_UI_DIM, item.name);
    mw_ui_text_right(MW_UI_DIM, item.note);
    return changed;
}

bool mw_ui_check_list(size_t count, mw_ui_check_item (*get)(void *data, size_t index), void *data) {
    const size_t most_in_view = 10;
    const float row = ImGui::GetFrameHeightWithSpacing();
    ImGui::BeginChild("list", {0, row * static_cast<float>(std::min(count, most_in_view))});

    bool changed = false;
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(count), row);
    while (clipper.Step()) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; i++) {
            ImGui::PushID(i);
            changed |= draw_check_item(get(data, static_cast<size_t>(i)));
            ImGui::PopID();
        }
    }
    ImGui::EndChild();
    return changed;
}

bool mw_ui_name_field(char *text, int size) {
    return ImGui::InputTextWithHint(control_id, "a name, then Enter", text,
                                    static_cast<size_t>(size),
                                    ImGuiInputTextFlags_EnterReturnsTrue);
}

void mw_ui_plot(const char *title, const char *unit, const float *times, const mw_ui_curve *curves,
                int count, int length, size_t stride) {
    float low = value_at(curves[0].values, 0, stride);
    float high = low;
    for (int i = 0; i < count * length; i++) {
        low = std::min(low, value_at(curves[i / length].values, i % length, stride));
        high = std::max(high, value_at(curves[i / length].values, i % length, stride));
    }

    char range[64];
    std::snprintf(range, sizeof range, "%.3g to %.3g %s", low, high, unit);
    mw_ui_text(MW_UI_DIM, title);
    mw_ui_text_right(MW_UI_DIM, range);

    const float line = mw_ui_line_height();
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size = {ImGui::GetContentRegionAvail().x, 5 * line};
    const float span = std::max(value_at(times, length - 1, stride) - times[0], 1.0f);
    ImDrawList *list = ImGui::GetWindowDrawList();
    list->AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                        ImGui::GetColorU32(ImGuiCol_PopupBg), ImGui::GetStyle().FrameRounding);
    for (const mw_ui_curve *curve = curves; curve < curves + count; curve++) {
        for (int i = 0; i < length; i++) {
            const float x = (value_at(times, i, stride) - times[0]) / span;
            const float y =
                (value_at(curve->values, i, stride) - low) / std::max(high - low, 1e-20f);
            list->PathLineTo(
                {corner.x + (0.02f + 0.96f * x) * size.x, corner.y + (0.93f - 0.86f * y) * size.y});
        }
        list->PathStroke(ImGui::GetColorU32({curve->color[0], curve->color[1], curve->color[2], 1}),
                         0, line / 10);
    }
    ImGui::Dummy(size);
    draw_legend(curves, curves[0].name ? count : 0);
}

void mw_ui_ribbon(const float *colors, size_t count) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size = {ImGui::GetContentRegionAvail().x, mw_ui_line_height()};
    for (size_t i = 0; i < count; i++, colors += 4) {
        const float left = corner.x + size.x * static_cast<float>(i) / static_cast<float>(count);
        const float right =
            corner.x + size.x * static_cast<float>(i + 1) / static_cast<float>(count);
        ImGui::GetWindowDrawList()->AddRectFilled(
            {left, corner.y}, {right, corner.y + size.y},
            ImGui::GetColorU32({colors[0], colors[1], colors[2], colors[3]}));
    }
    ImGui::Dummy(size);
}
