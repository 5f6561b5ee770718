// One test case's protocol as a document of its own.

#import "protocol.typ": *

#let form = json("data.json")
#set document(
  title: form.name + ": " + form.title,
  author: if form.author == "" { () } else { form.author },
  keywords: (form.stamp.case, form.stamp.fingerprint),
)

#pages(form.stamp.language, form.name, form.mark, form.foot, form.labels, foreground: continuation, {
  context [#metadata(query(<corner>).map(corner => {
    let at = corner.location().position()
    (corner.value, at.page, at.x.pt(), at.y.pt())
  }))<places>]
  protocol-of(form)
})
