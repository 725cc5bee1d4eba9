/* A circular list whose links live inside its members. */
#ifndef SUPPORT_LIST_H
#define SUPPORT_LIST_H

struct list {
    struct list *next, *previous;
};

#define LIST_FOR_EACH(link, head) /* NOLINTNEXTLINE(bugprone-macro-parentheses) */                                     \
    for (struct list *link = (head)->next; (link) != (head); (link) = (link)->next)

static inline void list_init(struct list *head)
{
    head->next = head->previous = head;
}

static inline void list_append(struct list *head, struct list *link)
{
    *link = (struct list){head, head->previous};
    head->previous->next = link;
    head->previous = link;
}

static inline void list_remove(struct list *link)
{
    link->next->previous = link->previous;
    link->previous->next = link->next;
    list_init(link);
}

#endif
