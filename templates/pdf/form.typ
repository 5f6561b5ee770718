// One test case's protocol as a document of its own.

#import "pages.typ": pages
#import "protocol.typ": continuation, protocol-of

#let form = json("data.json")

// In a scope of its own, so that it is no style of the pages: see `in-margin`.
#[#set document(
  title: form.name + ": " + form.title,
  author: if form.author == "" { () } else { form.author },
  keywords: (form.stamp.case, form.stamp.fingerprint),
)]

// For `fillable.py`: the name, page and position of each corner of a box or blank.
#context [#metadata(for corner in query(<corner>) {
  let at = corner.location().position()
  ((corner.value, at.page, at.x.pt(), at.y.pt()),)
})<places>]

#pages(form.stamp.language, form.name, form.mark, form.foot, form.labels, foreground: continuation, protocol-of(form))
