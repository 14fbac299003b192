/* drop_file WINDOW PATH: drops a file on an X11 window as a file manager does, by XDND. */
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Display *display;

static Atom atom(const char *name) {
    return XInternAtom(display, name, False);
}

static void send_message(Window from, Window to, const char *type, long first, long second,
                         long last) {
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = to,
                                .message_type = atom(type),
                                .format = 32,
                                .data.l = {(long)from, first, second, 0, last}}};
    XSendEvent(display, to, False, NoEventMask, &event);
    XFlush(display);
}

static void answer(const XSelectionRequestEvent *request, const char *path) {
    char list[4200];
    snprintf(list, sizeof list, "file://%s\r\n", path);
    XChangeProperty(display, request->requestor, request->property, request->target, 8,
                    PropModeReplace, (unsigned char *)list, (int)strlen(list));

    XEvent reply = {.xselection = {.type = SelectionNotify,
                                   .requestor = request->requestor,
                                   .selection = request->selection,
                                   .target = request->target,
                                   .property = request->property,
                                   .time = request->time}};
    XSendEvent(display, request->requestor, False, NoEventMask, &reply);
    XFlush(display);
}

int main(int argc, char **argv) {
    display = argc == 3 ? XOpenDisplay(NULL) : NULL;
    if (!display) {
        fputs("usage: drop_file WINDOW PATH, with a display\n", stderr);
        return 2;
    }
    alarm(120);

    const Window target = strtoul(argv[1], NULL, 10);
    const Window source =
        XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, atom("XdndSelection"), source, CurrentTime);
    send_message(source, target, "XdndEnter", 5L << 24, (long)atom("text/uri-list"), 0);
    send_message(source, target, "XdndPosition", 0, 500L << 16 | 100, (long)atom("XdndActionCopy"));
    send_message(source, target, "XdndDrop", 0, CurrentTime, 0);

    XEvent event;
    do {
        XNextEvent(display, &event);
        if (event.type == SelectionRequest) {
            answer(&event.xselectionrequest, argv[2]);
        }
    } while (event.type != ClientMessage || event.xclient.message_type != atom("XdndFinished"));
    XCloseDisplay(display);
    return 0;
}
