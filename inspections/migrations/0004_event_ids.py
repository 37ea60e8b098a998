from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("inspections", "0003_weighed_placards")]
    operations = []
